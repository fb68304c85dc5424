openapi: 3.0.3
info:
  title: Info blocks for routing
  version: 1.0.0
  description: >-
    What an SCP, a SEPP or an NRF adds to its profile (TS 29.510 clause 6.1.6.2).
paths: {}

components:
  schemas:
    ScpInfo:
      type: object
      properties:
        # How it is reached
        scpPrefix: {type: string}
        scpPorts: {$ref: "#/components/schemas/PortsByScheme"}
        scpDomainInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/ScpDomainInfo"}}
        scpCapabilities: {type: array, items: {type: string}}
        # What it reaches
        addressDomains: {type: array, minItems: 1, items: {type: string}}
        ipReachability:
          anyOf: [{type: string, enum: [IPV4, IPV6, IPV4V6]}, {type: string}]
        ipv4Addresses: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv4Addrs"}
        ipv4AddrRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv4AddressRanges"}
        ipv6Prefixes: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Ipv6Prefix"}}
        ipv6PrefixRanges: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Ipv6PrefixRanges"}
        remotePlmnList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}}
        remoteSnpnList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnIdNid"}}
        servedNfSetIdList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NfSetId"}}
    ScpDomainInfo:
      description: How the SCP is reached from one SCP domain.
      type: object
      properties:
        scpFqdn: {$ref: "Nnrf_Ranges.yaml#/components/schemas/LenientFqdn"}
        scpIpEndPoints: {type: array, minItems: 1, items: {$ref: "#/components/schemas/LenientIpEndPoint"}}
        scpPrefix: {type: string}
        scpPorts: {$ref: "#/components/schemas/PortsByScheme"}
    LenientIpEndPoint:
      description: An IpEndPoint as up to Release 17, whose schema allows both addresses at once.
      type: object
      properties:
        ipv4Address: {$ref: "CommonData.yaml#/components/schemas/Ipv4Addr"}
        ipv6Address: {$ref: "CommonData.yaml#/components/schemas/Ipv6Addr"}
        port: {$ref: "CommonData.yaml#/components/schemas/Uint16"}
        transport: {type: string}
    PortsByScheme:
      description: The keys are `http` and `https`.
      type: object
      minProperties: 1
      additionalProperties: {$ref: "CommonData.yaml#/components/schemas/Uint16"}
    SeppInfo:
      type: object
      properties:
        seppPrefix: {type: string}
        seppPorts: {$ref: "#/components/schemas/PortsByScheme"}
        n32Purposes: {type: array, minItems: 1, items: {type: string}}
        remotePlmnList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}}
        remoteSnpnList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnIdNid"}}

    NrfInfo:
      description: The info blocks of the NFs that are registered with an NRF, by NF instance id.
      type: object
      properties:
        servedNfInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/NfInfo"}}
        # Access and sessions
        servedAmfInfo: {$ref: "#/components/schemas/AmfInfoMap"}
        servedAmfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/AmfInfoMap"}}
        servedSmfInfo: {$ref: "#/components/schemas/SmfInfoMap"}
        servedSmfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/SmfInfoMap"}}
        servedUpfInfo: {$ref: "#/components/schemas/UpfInfoMap"}
        servedUpfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/UpfInfoMap"}}
        servedEasdfInfoList: {type: object, additionalProperties: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/EasdfInfo"}}}
        servedNssfInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/NssfInfo"}}
        # Subscriber data and policy
        servedAanfInfoList: {type: object, additionalProperties: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/AanfInfo"}}}
        servedAusfInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/AusfInfo"}}
        servedAusfInfoList: {type: object, minProperties: 1, additionalProperties: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/AusfInfo"}}}
        servedBsfInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/BsfInfo"}}
        servedBsfInfoList: {type: object, minProperties: 1, additionalProperties: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/BsfInfo"}}}
        servedChfInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/ChfInfo"}}
        servedChfInfoList: {type: object, minProperties: 1, additionalProperties: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/ChfInfo"}}}
        servedHssInfoList: {type: object, minProperties: 1, additionalProperties: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/HssInfo"}}}
        servedNssaafInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/NssaafInfo"}}
        servedPcfInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/PcfInfo"}}
        servedPcfInfoList: {type: object, minProperties: 1, additionalProperties: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/PcfInfo"}}}
        servedUdmInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/UdmInfo"}}
        servedUdmInfoList: {type: object, minProperties: 1, additionalProperties: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/UdmInfo"}}}
        servedUdrInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/UdrInfo"}}
        servedUdrInfoList: {type: object, minProperties: 1, additionalProperties: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/UdrInfo"}}}
        servedUdsfInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/UdsfInfo"}}
        servedUdsfInfoList: {type: object, minProperties: 1, additionalProperties: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/UdsfInfo"}}}
        # Analytics and exposure
        servedDccfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ExposureInfo.yaml#/components/schemas/DccfInfo"}}
        servedMfafInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ExposureInfo.yaml#/components/schemas/MfafInfo"}}
        servedNefInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ExposureInfo.yaml#/components/schemas/NefInfo"}}
        servedNwdafInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ExposureInfo.yaml#/components/schemas/NwdafInfo"}}
        servedNwdafInfoList: {type: object, minProperties: 1, additionalProperties: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ExposureInfo.yaml#/components/schemas/NwdafInfo"}}}
        servedTrustAfInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ExposureInfo.yaml#/components/schemas/TrustAfInfo"}}
        servedTsctsfInfoList: {type: object, minProperties: 1, additionalProperties: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ExposureInfo.yaml#/components/schemas/TsctsfInfo"}}}
        # Services to the UE
        served5gDdnmfInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/5GDdnmfInfo"}}
        servedAdmInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/AdmInfo"}}
        servedAiotfInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/AiotfInfo"}}
        servedDcsfInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/DcsfInfo"}}
        servedGmlcInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/GmlcInfo"}}
        servedImsasInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/ImsasInfo"}}
        servedLmfInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/LmfInfo"}}
        servedMbSmfInfoList: {type: object, minProperties: 1, additionalProperties: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/MbSmfInfo"}}}
        servedMbUpfInfoList: {type: object, minProperties: 1, additionalProperties: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/MbUpfInfo"}}}
        servedMfInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/MfInfo"}}
        servedMrfInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/MrfInfo"}}
        servedMrfpInfo: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/MrfpInfo"}}
        servedPcscfInfoList: {type: object, minProperties: 1, additionalProperties: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/PcscfInfo"}}}
        # Routing
        servedScpInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/ScpInfo"}}
        servedSeppInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/SeppInfo"}}
    NfInfo:
      description: Stands for an NF whose type has no info block.
      type: object
      properties:
        nfType: {$ref: "CommonData.yaml#/components/schemas/NFType"}
    # An NF that registered no block has an empty one. Only these three need a branch for that.
    AmfInfoMap:
      type: object
      minProperties: 1
      additionalProperties: {anyOf: [{$ref: "Nnrf_SessionInfo.yaml#/components/schemas/AmfInfo"}, {$ref: "#/components/schemas/EmptyObject"}]}
    SmfInfoMap:
      type: object
      minProperties: 1
      additionalProperties: {anyOf: [{$ref: "Nnrf_SessionInfo.yaml#/components/schemas/SmfInfo"}, {$ref: "#/components/schemas/EmptyObject"}]}
    UpfInfoMap:
      type: object
      minProperties: 1
      additionalProperties: {anyOf: [{$ref: "Nnrf_SessionInfo.yaml#/components/schemas/UpfInfo"}, {$ref: "#/components/schemas/EmptyObject"}]}
    EmptyObject: {type: object, additionalProperties: false}
