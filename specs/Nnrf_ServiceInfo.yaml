openapi: 3.0.3
info:
  title: Info blocks for services to the UE
  version: 1.0.0
  description: >-
    What an NF for location, SMS, IMS, multicast, ProSe or ambient IoT adds to its profile (TS
    29.510 clause 6.1.6.2).
paths: {}

components:
  schemas:
    # Location
    LmfInfo:
      type: object
      properties:
        lmfId: {type: string}
        taiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        taiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/TaiRanges"}
        servingAccessTypes: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/AccessType"}}
        servingAnNodeTypes: {type: array, minItems: 1, items: {type: string}}
        servingClientTypes: {type: array, minItems: 1, items: {type: string}}
        servingRatTypes: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/RatType"}}
        supportedGADShapes: {type: array, minItems: 1, items: {type: string}}
        pruSupportInd: {type: boolean}
        pruExistenceInfo: {$ref: "#/components/schemas/PruExistenceInfo"}
        rangingslposSupportInd: {type: boolean}
        upPositioningInd: {type: boolean}
        # Release 19
        aimlPosInd: {type: boolean, enum: [true]}
    PruExistenceInfo:
      description: Where there are positioning reference units.
      type: object
      properties:
        taiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        taiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/TaiRanges"}
    GmlcInfo:
      type: object
      properties:
        gmlcNumbers: {type: array, minItems: 1, items: {$ref: "Nnrf_Ranges.yaml#/components/schemas/E164Number"}}
        servingClientTypes: {type: array, minItems: 1, items: {type: string}}

    # SMS
    SmsfInfo:
      type: object
      properties:
        remotePlmnRangeList: {type: array, minItems: 1, items: {$ref: "Nnrf_Ranges.yaml#/components/schemas/PlmnRange"}}
        roamingUeInd: {type: boolean}
    IwmscInfo:
      type: object
      properties:
        scNumber: {$ref: "Nnrf_Ranges.yaml#/components/schemas/E164Number"}
        supiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientIdentityRanges"}
        msisdnRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientIdentityRanges"}
        taiRangeList: {type: array, minItems: 1, items: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientTaiRange"}}
    MnpfInfo:
      type: object
      required: [msisdnRanges]
      properties:
        msisdnRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientIdentityRanges"}

    # IMS
    PcscfInfo:
      type: object
      properties:
        dnnList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Dnn"}}
        accessType: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/AccessType"}}
        servedIpv4AddressRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv4AddressRanges"}
        servedIpv6PrefixRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv6PrefixRanges"}
        # Towards the UE
        gmFqdn: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientFqdn"}
        gmIpv4Addresses: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv4Addrs"}
        gmIpv6Addresses: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv6Addrs"}
        # Towards other CSCFs
        mwFqdn: {$ref: "CommonData.yaml#/components/schemas/Fqdn"}
        mwIpv4Addresses: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv4Addrs"}
        mwIpv6Addresses: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv6Addrs"}
        # Release 19
        groupId: {$ref: "CommonData.yaml#/components/schemas/NfGroupId"}
        supiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        gpsiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        servingPlmns: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}}
    DcsfInfo:
      type: object
      properties:
        imsiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        msisdnRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        imsPrivateIdentityRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        imsPublicIdentityRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        imsDomainNameList: {type: array, minItems: 1, items: {type: string}}
        imsDomianNameList: {type: array, items: {type: string}, description: The spelling of early Release 18.}
    MediaCapabilities: {type: array, minItems: 1, items: {type: string, pattern: '^[0-9A-Za-z_]+$'}}
    MfInfo:
      type: object
      properties:
        mediaCapabilityList: {$ref: "#/components/schemas/MediaCapabilities"}
    MrfInfo:
      type: object
      properties:
        mediaCapabilityList: {$ref: "#/components/schemas/MediaCapabilities"}
    MrfpInfo:
      type: object
      properties:
        mediaCapabilityList: {$ref: "#/components/schemas/MediaCapabilities"}
    ImsasInfo:
      description: Release 19.
      type: object
      required: [imsEventList]
      properties:
        imsEventList: {type: array, minItems: 1, items: {type: string}}

    # Multicast and broadcast
    MbSmfInfo:
      type: object
      properties:
        sNssaiInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_Ranges.yaml#/components/schemas/SnssaiInfoItem"}}
        taiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        taiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/TaiRanges"}
        mbsSessionList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/MbsSession"}}
        tmgiRangeList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/TmgiRange"}}
    MbUpfInfo:
      type: object
      required: [sNssaiMbUpfInfoList]
      properties:
        sNssaiMbUpfInfoList: {type: array, minItems: 1, items: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/SnssaiUpfInfoItem"}}
        mbSmfServingArea: {type: array, minItems: 1, items: {type: string}}
        taiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        taiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/TaiRanges"}
        priority: {$ref: "CommonData.yaml#/components/schemas/Uint16"}
        interfaceMbUpfInfoList: {type: array, minItems: 1, items: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/InterfaceUpfInfoItem"}}
        supportedPfcpFeatures: {type: string}
    MbsServiceId: {type: string, pattern: '^[0-9A-Fa-f]{6}$'}
    Tmgi:
      type: object
      required: [plmnId, mbsServiceId]
      properties:
        plmnId: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}
        mbsServiceId: {$ref: "#/components/schemas/MbsServiceId"}
    TmgiRange:
      type: object
      required: [plmnId, mbsServiceIdStart, mbsServiceIdEnd]
      properties:
        plmnId: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}
        nid: {$ref: "CommonData.yaml#/components/schemas/Nid"}
        mbsServiceIdStart: {$ref: "#/components/schemas/MbsServiceId"}
        mbsServiceIdEnd: {$ref: "#/components/schemas/MbsServiceId"}
    Ssm:
      description: A source-specific multicast address.
      type: object
      required: [sourceIpAddr, destIpAddr]
      properties:
        sourceIpAddr: {$ref: "CommonData.yaml#/components/schemas/IpAddr"}
        destIpAddr: {$ref: "CommonData.yaml#/components/schemas/IpAddr"}
    MbsSession:
      type: object
      required: [mbsSessionId]
      properties:
        mbsSessionId: {$ref: "#/components/schemas/MbsSessionId"}
        mbsAreaSessions: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/MbsServiceAreaInfo"}}
    MbsSessionId:
      type: object
      anyOf: [{required: [tmgi]}, {required: [ssm]}]
      properties:
        tmgi: {$ref: "#/components/schemas/Tmgi"}
        ssm: {$ref: "#/components/schemas/Ssm"}
        nid: {$ref: "CommonData.yaml#/components/schemas/Nid"}
    MbsServiceAreaInfo:
      type: object
      required: [areaSessionId, mbsServiceArea]
      properties:
        areaSessionId: {$ref: "CommonData.yaml#/components/schemas/Uint16"}
        mbsServiceArea: {$ref: "#/components/schemas/MbsServiceArea"}
    MbsServiceArea:
      type: object
      anyOf: [{required: [taiList]}, {required: [ncgiList]}]
      properties:
        taiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        ncgiList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/NcgiTai"}}
        # Release 19
        intendedServAreaList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Bytes"}}
    NcgiTai:
      description: Cells of one tracking area.
      type: object
      required: [tai, cellList]
      properties:
        tai: {$ref: "CommonData.yaml#/components/schemas/Tai"}
        cellList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Ncgi"}}

    # ProSe
    5GDdnmfInfo:
      type: object
      required: [plmnId]
      properties:
        plmnId: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}

    # Ambient IoT (Release 19)
    AiotfInfo:
      type: object
      properties:
        aiotAreaIDList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/AiotAreaId"}}
    AiotAreaId:
      type: object
      required: [plmnId, aiotAreaCode]
      properties:
        plmnId: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}
        nid: {$ref: "CommonData.yaml#/components/schemas/Nid"}
        aiotAreaCode: {type: string, pattern: '^[0-9A-Fa-f]{6}$'}
    AdmInfo:
      type: object
      properties:
        afIdList: {type: array, minItems: 1, items: {type: string}}
        deviceIdList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Bytes"}}
        devIdRegEx: {type: string}
