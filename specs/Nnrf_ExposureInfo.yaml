openapi: 3.0.3
info:
  title: Info blocks for analytics and exposure
  version: 1.0.0
  description: >-
    What an NF that collects, analyses or exposes data adds to its profile (TS 29.510 clause
    6.1.6.2).
paths: {}

components:
  schemas:
    # Analytics
    NwdafInfo:
      type: object
      properties:
        eventIds: {type: array, minItems: 1, items: {type: string}}
        nwdafEvents: {type: array, minItems: 1, items: {type: string}}
        taiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        taiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/TaiRanges"}
        servingNfTypeList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NFType"}}
        servingNfSetIdList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NfSetId"}}
        mlAnalyticsList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/MlAnalyticsInfo"}}
        analyticsDelay: {$ref: "CommonData.yaml#/components/schemas/DurationSec"}
        nwdafCapability: {$ref: "#/components/schemas/NwdafCapability"}
        # Release 19
        posCases: {type: array, minItems: 1, items: {type: string}}
        taiWeightList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/TaiWeightInfo"}}
    NwdafCapability:
      type: object
      properties:
        analyticsAccuracyChecking: {type: boolean}
        analyticsAggregation: {type: boolean}
        analyticsMetadataProvisioning: {type: boolean}
        mlModelAccuracyChecking: {type: boolean}
        roamingExchange: {type: boolean}
    TaiWeightInfo:
      type: object
      required: [weight]
      anyOf: [{required: [taiList]}, {required: [taiRangeList]}]
      properties:
        weight: {type: integer, minimum: 1, maximum: 1024}
        taiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        taiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/TaiRanges"}
    MlAnalyticsInfo:
      type: object
      properties:
        mlAnalyticsIds: {type: array, minItems: 1, items: {type: string}}
        snssaiList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Snssai"}}
        trackingAreaList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        nfTypeList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NFType"}}
        nfSetIdList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NfSetId"}}
        flCapabilityType:
          anyOf: [{type: string, enum: [FL_SERVER, FL_CLIENT, FL_SERVER_AND_CLIENT]}, {type: string}]
        flTimeInterval:
          description: A window, or seconds in early Release 18.
          anyOf: [{$ref: "T8CommonData.yaml#/components/schemas/TimeWindow"}, {$ref: "CommonData.yaml#/components/schemas/DurationSec"}]
        mlModelInterInfo: {$ref: "#/components/schemas/MlModelInterInfo"}
        # Vertical federated learning (Release 19)
        featureIds: {type: array, minItems: 1, items: {type: string}}
        vflCapabilityType: {type: string}
        vflClientAggrCap: {type: boolean}
        vflInterInfo: {$ref: "#/components/schemas/MlModelInterInfo"}
        vflTimeInterval: {$ref: "T8CommonData.yaml#/components/schemas/TimeWindow"}
    MlModelInterInfo:
      type: object
      properties:
        vendorList: {type: array, minItems: 1, items: {$ref: "Nnrf_Ranges.yaml#/components/schemas/VendorId"}}
    VflInfo:
      description: An AF's part in vertical federated learning (Release 19).
      type: object
      required: [mlAnalyticsIds, vflCapabilityType]
      properties:
        mlAnalyticsIds: {type: array, minItems: 1, items: {type: string}}
        featureIds: {type: array, minItems: 1, items: {type: string}}
        vflCapabilityType: {type: string}
        vflClientAggrCap: {type: boolean}
        vflInterInfo: {$ref: "#/components/schemas/MlModelInterInfo"}
        vflTimeInterval: {$ref: "T8CommonData.yaml#/components/schemas/TimeWindow"}

    # Collecting and keeping data
    DccfInfo:
      type: object
      properties:
        taiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        taiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/TaiRanges"}
        servingNfTypeList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NFType"}}
        servingNfSetIdList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NfSetId"}}
        dataSubsRelocInd: {type: boolean}
    MfafInfo:
      type: object
      properties:
        taiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        taiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/TaiRanges"}
        servingNfTypeList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NFType"}}
        servingNfSetIdList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NfSetId"}}
    AdrfInfo:
      type: object
      properties:
        dataStorageInd: {type: boolean}
        mlModelStorageInd: {type: boolean}

    # Exposure
    NefInfo:
      type: object
      properties:
        nefId: {type: string}
        afEeData: {$ref: "#/components/schemas/AfEventExposureData"}
        pfdData: {$ref: "#/components/schemas/PfdData"}
        unTrustAfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/UnTrustAfInfo"}}
        gpsiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        externalGroupIdentifiersRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        servedFqdnList: {type: array, minItems: 1, items: {type: string}}
        dnaiList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Dnai"}}
        taiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        taiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/TaiRanges"}
        memberUESelAssistInd: {type: boolean}
        multiMemAfSessQosInd: {type: boolean}
        uasNfFunctionalityInd: {type: boolean}
    AfEventExposureData:
      type: object
      required: [afEvents]
      properties:
        afEvents: {type: array, minItems: 1, items: {type: string}}
        appIds: {type: array, minItems: 1, items: {type: string}}
        afIds: {type: array, minItems: 1, items: {type: string}}
        taiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        taiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/TaiRanges"}
    PfdData:
      type: object
      properties:
        appIds: {type: array, minItems: 1, items: {type: string}}
        afIds: {type: array, minItems: 1, items: {type: string}}
    UnTrustAfInfo:
      description: An AF that is reached through the NEF.
      type: object
      required: [afId]
      properties:
        afId: {type: string}
        mappingInd: {type: boolean}
        sNssaiInfoList: {type: array, minItems: 1, items: {$ref: "Nnrf_Ranges.yaml#/components/schemas/SnssaiInfoItem"}}
        vflInfo: {type: array, minItems: 1, items: {$ref: "#/components/schemas/VflInfo"}}
    TrustAfInfo:
      description: An AF that registers itself.
      type: object
      properties:
        afEvents: {type: array, minItems: 1, items: {type: string}}
        appIds: {type: array, minItems: 1, items: {type: string}}
        internalGroupId: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/GroupId"}}
        mappingInd: {type: boolean}
        sNssaiInfoList: {type: array, minItems: 1, items: {$ref: "Nnrf_Ranges.yaml#/components/schemas/SnssaiInfoItem"}}
        taiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        taiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/TaiRanges"}
        vflInfo: {type: array, minItems: 1, items: {$ref: "#/components/schemas/VflInfo"}}
    TsctsfInfo:
      type: object
      properties:
        sNssaiInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_Ranges.yaml#/components/schemas/SnssaiInfoItem"}}
        supiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        gpsiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        externalGroupIdentifiersRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientIdentityRanges"}
        internalGroupIdentifiersRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/InternalGroupIdRanges"}
