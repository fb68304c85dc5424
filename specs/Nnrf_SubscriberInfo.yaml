openapi: 3.0.3
info:
  title: Info blocks for subscriber data and policy
  version: 1.0.0
  description: >-
    What an NF that holds subscriber data, authenticates, sets policy or charges adds to its
    profile (TS 29.510 clause 6.1.6.2).
paths: {}

components:
  schemas:
    # Subscriber data
    UdmInfo:
      type: object
      properties:
        groupId: {$ref: "CommonData.yaml#/components/schemas/NfGroupId"}
        supiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        gpsiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        externalGroupIdentifiersRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientIdentityRanges"}
        internalGroupIdentifiersRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/InternalGroupIdRanges"}
        routingIndicators: {type: array, minItems: 1, items: {$ref: "Nnrf_Ranges.yaml#/components/schemas/RoutingIndicator"}}
        suciInfos: {type: array, minItems: 1, items: {$ref: "#/components/schemas/SuciInfo"}}
        # Release 19
        anyUeUdmSingleInstance: {type: boolean}
    SuciInfo:
      description: The SUCIs that have one of these routing indicators and home network keys.
      type: object
      properties:
        hNwPubKeyIds: {type: array, minItems: 1, items: {type: integer}}
        routingInds: {type: array, minItems: 1, items: {$ref: "Nnrf_Ranges.yaml#/components/schemas/RoutingIndicator"}}
    UdrInfo:
      type: object
      properties:
        groupId: {$ref: "CommonData.yaml#/components/schemas/NfGroupId"}
        supiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        gpsiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        externalGroupIdentifiersRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientIdentityRanges"}
        sharedDataIdRanges: {type: array, minItems: 1, items: {$ref: "#/components/schemas/SharedDataIdRange"}}
        supportedDataSets: {type: array, minItems: 1, items: {type: string}}
        # Release 19
        anyUeInd: {type: boolean}
    SharedDataIdRange:
      type: object
      properties:
        pattern: {type: string}
    UdsfInfo:
      type: object
      properties:
        groupId: {$ref: "CommonData.yaml#/components/schemas/NfGroupId"}
        supiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        storageIdRanges: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientIdentityRanges"}}
    HssInfo:
      type: object
      properties:
        groupId: {$ref: "CommonData.yaml#/components/schemas/NfGroupId"}
        imsiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientIdentityRanges"}
        msisdnRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientIdentityRanges"}
        imsPrivateIdentityRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientIdentityRanges"}
        imsPublicIdentityRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientIdentityRanges"}
        externalGroupIdentifiersRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientIdentityRanges"}
        hssDiameterAddress: {$ref: "#/components/schemas/NetworkNodeDiameterAddress"}
        additionalDiamAddresses: {type: array, minItems: 1, items: {$ref: "#/components/schemas/NetworkNodeDiameterAddress"}}
    NetworkNodeDiameterAddress:
      type: object
      required: [name, realm]
      properties:
        name: {$ref: "Nnrf_Ranges.yaml#/components/schemas/DiameterIdentity"}
        realm: {$ref: "Nnrf_Ranges.yaml#/components/schemas/DiameterIdentity"}

    # Authentication
    AusfInfo:
      type: object
      properties:
        groupId: {$ref: "CommonData.yaml#/components/schemas/NfGroupId"}
        supiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        routingIndicators: {type: array, minItems: 1, items: {$ref: "Nnrf_Ranges.yaml#/components/schemas/RoutingIndicator"}}
        suciInfos: {type: array, minItems: 1, items: {$ref: "#/components/schemas/SuciInfo"}}
    AanfInfo:
      type: object
      properties:
        routingIndicators: {type: array, minItems: 1, items: {$ref: "Nnrf_Ranges.yaml#/components/schemas/RoutingIndicator"}}
    NssaafInfo:
      type: object
      properties:
        supiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        internalGroupIdentifiersRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/InternalGroupIdRanges"}

    # Policy and charging
    PcfInfo:
      type: object
      properties:
        groupId: {$ref: "CommonData.yaml#/components/schemas/NfGroupId"}
        supiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        gpsiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        dnnList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Dnn"}}
        rxDiamHost: {$ref: "Nnrf_Ranges.yaml#/components/schemas/DiameterIdentity"}
        rxDiamRealm: {$ref: "Nnrf_Ranges.yaml#/components/schemas/DiameterIdentity"}
        # What it has policies for
        a2xSupportInd: {type: boolean}
        a2xCapability: {$ref: "#/components/schemas/A2xCapability"}
        proseSupportInd: {type: boolean}
        proseCapability: {$ref: "#/components/schemas/ProSeCapability"}
        v2xSupportInd: {type: boolean}
        v2xCapability: {$ref: "#/components/schemas/V2xCapability"}
        rangingSlPosSupportInd: {type: boolean}
        upPositioningInd: {type: boolean, description: Only in early Release 18.}
        urspEpsSupport: {type: boolean}
    A2xCapability:
      type: object
      properties:
        lteA2x: {type: boolean}
        nrA2x: {type: boolean}
    V2xCapability:
      type: object
      properties:
        lteV2x: {type: boolean}
        nrV2x: {type: boolean}
    ProSeCapability:
      type: object
      properties:
        proseDirectCommunication: {type: boolean}
        proseDirectDiscovey: {type: boolean, description: The standard spells it so.}
        # Layer 2
        proseL2EndUe: {type: boolean}
        proseL2RemoteUe: {type: boolean}
        proseL2UetoNetworkRelay: {type: boolean}
        proseL2UetoUeRelay: {type: boolean}
        # Layer 3
        proseL3EndUe: {type: boolean}
        proseL3RemoteUe: {type: boolean}
        proseL3UetoNetworkRelay: {type: boolean}
        proseL3UetoUeRelay: {type: boolean}
        # Several hops (Release 19)
        proseL3EndUeMultihop: {type: boolean}
        proseL3IntermRelay: {type: boolean}
        proseL3MultihopRemote: {type: boolean}
        proseL3NetMultihopRelay: {type: boolean}
        proseL3UeMultihopRelay: {type: boolean}
    BsfInfo:
      type: object
      properties:
        groupId: {$ref: "CommonData.yaml#/components/schemas/NfGroupId"}
        supiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        gpsiRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        dnnList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Dnn"}}
        ipDomainList: {type: array, minItems: 1, items: {type: string}}
        ipv4AddressRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv4AddressRanges"}
        ipv6PrefixRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv6PrefixRanges"}
        rxDiamHost: {$ref: "Nnrf_Ranges.yaml#/components/schemas/DiameterIdentity"}
        rxDiamRealm: {$ref: "Nnrf_Ranges.yaml#/components/schemas/DiameterIdentity"}
        # Release 19
        macAddrPatterns: {type: array, minItems: 1, items: {type: string}}
        serviceScenarioInds: {type: array, minItems: 1, items: {type: string}}
    ChfInfo:
      description: A secondary CHF names its primary, and a primary its secondary.
      type: object
      not: {required: [primaryChfInstance, secondaryChfInstance]}
      properties:
        groupId: {$ref: "CommonData.yaml#/components/schemas/NfGroupId"}
        supiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        gpsiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        plmnRangeList: {type: array, minItems: 1, items: {$ref: "Nnrf_Ranges.yaml#/components/schemas/PlmnRange"}}
        primaryChfInstance: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}
        secondaryChfInstance: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}
