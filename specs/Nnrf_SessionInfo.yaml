openapi: 3.0.3
info:
  title: Info blocks for access and sessions
  version: 1.0.0
  description: >-
    What an AMF, SMF, UPF, EASDF, NSACF or NSSF adds to its profile (TS 29.510 clause 6.1.6.2).
paths: {}

components:
  schemas:
    AmfInfo:
      type: object
      required: [amfRegionId, amfSetId, guamiList]
      properties:
        amfRegionId: {$ref: "CommonData.yaml#/components/schemas/AmfRegionId"}
        amfSetId: {$ref: "CommonData.yaml#/components/schemas/AmfSetId"}
        guamiList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Guami"}}
        backupInfoAmfFailure: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Guami"}}
        backupInfoAmfRemoval: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Guami"}}
        taiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        taiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/TaiRanges"}
        n2InterfaceAmfInfo: {$ref: "#/components/schemas/N2InterfaceAmfInfo"}
        amfOnboardingCapability: {type: boolean}
        highLatencyCom: {type: boolean}
        # Release 19
        amfEvents: {type: array, minItems: 1, items: {type: string}}
        praIdList: {type: array, minItems: 1, items: {type: string}}
        mobileIabInd: {type: boolean, nullable: true, enum: [true]}
    N2InterfaceAmfInfo:
      description: Where the RAN reaches the AMF. The addresses are lists, despite their names.
      type: object
      properties:
        amfName: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientFqdn"}
        ipv4EndpointAddress: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv4Addrs"}
        ipv6EndpointAddress: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv6Addrs"}

    SmfInfo:
      type: object
      required: [sNssaiSmfInfoList]
      properties:
        sNssaiSmfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/SnssaiSmfInfoItem"}}
        taiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        taiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/TaiRanges"}
        accessType: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/AccessType"}}
        priority: {$ref: "CommonData.yaml#/components/schemas/Uint16"}
        # As a PGW-C
        pgwFqdn: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientFqdn"}
        pgwFqdnList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Fqdn"}}
        pgwIpAddrList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/IpAddr"}}
        # What it can do
        ismfSupportInd: {type: boolean}
        vsmfSupportInd: {type: boolean}
        smfOnboardingCapability: {type: boolean}
        smfUPRPCapability: {type: boolean}
        # Release 19
        lomTaiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        lomTaiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/TaiRanges"}
    SnssaiSmfInfoItem:
      description: A slice with its DNNs, which are listed or named by the id of a list.
      type: object
      required: [sNssai]
      anyOf: [{required: [dnnSmfInfoList]}, {required: [dnnSmfInfoListId]}]
      properties:
        sNssai: {$ref: "CommonData.yaml#/components/schemas/ExtSnssai"}
        dnnSmfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/DnnSmfInfoItem"}}
        dnnSmfInfoListId: {type: integer}
    DnnSmfInfoItem:
      type: object
      required: [dnn]
      properties:
        dnn: {type: string, description: "A DNN, or `*` for all."}
        dnaiList: {type: array, minItems: 1, items: {type: string, description: "A DNAI, or `*` for all."}}
        uePlmnRangeList: {type: array, minItems: 1, items: {$ref: "Nnrf_Ranges.yaml#/components/schemas/PlmnRange"}}
        # Release 19
        ipv4IndexList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/IpIndex"}}
        ipv6IndexList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/IpIndex"}}
    IpIndex:
      description: Names a pool of UE addresses.
      anyOf: [{type: integer}, {type: string}]

    UpfInfo:
      type: object
      required: [sNssaiUpfInfoList]
      properties:
        # What it serves
        sNssaiUpfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/SnssaiUpfInfoItem"}}
        smfServingArea: {type: array, minItems: 1, items: {type: string}}
        taiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        taiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/TaiRanges"}
        pduSessionTypes: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PduSessionType"}}
        priority: {$ref: "CommonData.yaml#/components/schemas/Uint16"}
        # Interfaces
        interfaceUpfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/InterfaceUpfInfoItem"}}
        n6TunnelInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/InterfaceUpfInfoItem"}}
        # Gateways of non-3GPP access that it is collocated with, or prefers
        tngfInfo: {$ref: "#/components/schemas/TngfInfo"}
        twifInfo: {$ref: "#/components/schemas/TwifInfo"}
        wAgfInfo: {$ref: "#/components/schemas/WAgfInfo"}
        preferredEpdgInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/EpdgInfo"}}
        preferredTngfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/TngfInfo"}}
        preferredTwifInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/TwifInfo"}}
        preferredWAgfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/WAgfInfo"}}
        # What it can do
        atsssCapability: {$ref: "#/components/schemas/AtsssCapability"}
        dataForwarding: {type: boolean}
        ipups: {type: boolean}
        iwkEpsInd: {type: boolean}
        redundantGtpu: {type: boolean}
        sxaInd: {type: boolean}
        ueIpAddrInd: {type: boolean}
        supportedPfcpFeatures: {type: string}
        upfEvents: {type: array, minItems: 1, items: {type: string}}
        # Release 19
        n6DelayMeastProtocs: {type: array, minItems: 1, items: {type: string}}
        opConfigCaps: {type: array, minItems: 1, items: {type: string}}
        packetInspectionFunctionalities: {type: array, minItems: 1, items: {type: string}}
        geranUtranInd: {type: boolean}
        2g3gLocationAreaList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/2G3GLocationArea"}}
        2g3gLocationAreaRangeList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/2G3GLocationAreaRange"}}
    SnssaiUpfInfoItem:
      description: A slice with its DNNs, which are listed or named by the id of a list.
      type: object
      required: [sNssai]
      anyOf: [{required: [dnnUpfInfoList]}, {required: [dnnUpfInfoListId]}]
      properties:
        sNssai: {$ref: "CommonData.yaml#/components/schemas/ExtSnssai"}
        dnnUpfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/DnnUpfInfoItem"}}
        dnnUpfInfoListId: {type: integer}
        interfaceUpfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/InterfaceUpfInfoItem"}}
        redundantTransport: {type: boolean}
    DnnUpfInfoItem:
      type: object
      required: [dnn]
      properties:
        dnn: {$ref: "CommonData.yaml#/components/schemas/Dnn"}
        dnaiList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Dnai"}}
        pduSessionTypes: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PduSessionType"}}
        interfaceUpfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/InterfaceUpfInfoItem"}}
        networkInstance: {type: string}
        dnaiNwInstanceList: {type: object, minProperties: 1, additionalProperties: {type: string}}
        # The addresses of UEs
        ipv4AddressRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv4AddressRanges"}
        ipv6PrefixRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv6PrefixRanges"}
        natedIpv4AddressRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv4AddressRanges"}
        natedIpv6PrefixRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv6PrefixRanges"}
        ipv4IndexList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/IpIndex"}}
        ipv6IndexList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/IpIndex"}}
        # Release 19
        privateIpv4AddressRangesPerIpDomain: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv4AddressRanges"}}
    InterfaceUpfInfoItem:
      type: object
      required: [interfaceType]
      properties:
        interfaceType: {type: string, description: "Such as `N3`, `N6` or `N9`."}
        networkInstance: {type: string}
        endpointFqdn: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientFqdn"}
        ipv4EndpointAddresses: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv4Addrs"}
        ipv6EndpointAddresses: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv6Addrs"}
        portRangeList: {type: array, minItems: 1, items: {$ref: "Nnrf_Ranges.yaml#/components/schemas/PortRange"}}
    TngfInfo:
      type: object
      properties:
        endpointFqdn: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientFqdn"}
        ipv4EndpointAddresses: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv4Addrs"}
        ipv6EndpointAddresses: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv6Addrs"}
    TwifInfo:
      type: object
      properties:
        endpointFqdn: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientFqdn"}
        ipv4EndpointAddresses: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv4Addrs"}
        ipv6EndpointAddresses: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv6Addrs"}
    WAgfInfo:
      type: object
      properties:
        endpointFqdn: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientFqdn"}
        ipv4EndpointAddresses: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv4Addrs"}
        ipv6EndpointAddresses: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv6Addrs"}
    EpdgInfo:
      type: object
      anyOf: [{required: [ipv4EndpointAddresses]}, {required: [ipv6EndpointAddresses]}]
      properties:
        ipv4EndpointAddresses: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv4Addrs"}
        ipv6EndpointAddresses: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv6Addrs"}
    AtsssCapability:
      type: object
      properties:
        atsssLL: {type: boolean}
        mpquic: {type: boolean}
        mptcp: {type: boolean}
        rttWithoutPmf: {type: boolean}
        # Release 19
        mpquicE: {type: boolean}
        mpquicIp: {type: boolean}

    # The areas of GERAN and UTRAN that a UPF serves (Release 19)
    Lac: {type: string, pattern: '^[0-9A-Fa-f]{4}$'}
    Rac: {type: string, pattern: '^[0-9A-Fa-f]{2}$'}
    2G3GLocationArea:
      type: object
      properties:
        lai: {$ref: "#/components/schemas/LocationAreaId"}
        rai: {$ref: "#/components/schemas/RoutingAreaId"}
    2G3GLocationAreaRange:
      type: object
      properties:
        laiRange: {$ref: "#/components/schemas/LocationAreaIdRange"}
        raiRange: {$ref: "#/components/schemas/RoutingAreaIdRange"}
    LocationAreaId:
      type: object
      required: [plmnId, lac]
      properties:
        plmnId: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}
        lac: {$ref: "#/components/schemas/Lac"}
    RoutingAreaId:
      type: object
      required: [plmnId, lac, rac]
      properties:
        plmnId: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}
        lac: {$ref: "#/components/schemas/Lac"}
        rac: {$ref: "#/components/schemas/Rac"}
    LocationAreaIdRange:
      type: object
      required: [plmnId, startLac, endLac]
      properties:
        plmnId: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}
        startLac: {$ref: "#/components/schemas/Lac"}
        endLac: {$ref: "#/components/schemas/Lac"}
    RoutingAreaIdRange:
      type: object
      required: [plmnId, startLac, endLac, startRac, endRac]
      properties:
        plmnId: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}
        startLac: {$ref: "#/components/schemas/Lac"}
        endLac: {$ref: "#/components/schemas/Lac"}
        startRac: {$ref: "#/components/schemas/Rac"}
        endRac: {$ref: "#/components/schemas/Rac"}

    EasdfInfo:
      type: object
      properties:
        sNssaiEasdfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/SnssaiEasdfInfoItem"}}
        dnsSecurityProtocols: {type: array, minItems: 1, items: {type: string}}
        easdfN6IpAddressList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/IpAddr"}}
        upfN6IpAddressList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/IpAddr"}}
        n6TunnelInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/InterfaceUpfInfoItem"}}
    SnssaiEasdfInfoItem:
      type: object
      required: [sNssai, dnnEasdfInfoList]
      properties:
        sNssai: {$ref: "CommonData.yaml#/components/schemas/ExtSnssai"}
        dnnEasdfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/DnnEasdfInfoItem"}}
    DnnEasdfInfoItem:
      type: object
      required: [dnn]
      properties:
        dnn: {type: string, description: "A DNN, or `*` for all."}
        dnaiList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Dnai"}}

    NsacfInfo:
      type: object
      required: [nsacfCapability]
      properties:
        nsacfCapability: {$ref: "#/components/schemas/NsacfCapability"}
        nsacSaiList: {type: array, minItems: 1, items: {type: string}}
        taiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        taiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/TaiRanges"}
        snssaiListForEntirePlmn: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/ExtSnssai"}}
    NsacfCapability:
      description: What the NSACF counts in a slice.
      type: object
      properties:
        supportPduSAC: {type: boolean}
        supportUeSAC: {type: boolean}
        supportUeWithPduSAC: {type: boolean}
    NssfInfo:
      description: Release 19.
      type: object
      properties:
        eventList: {type: array, minItems: 1, items: {type: string}}
