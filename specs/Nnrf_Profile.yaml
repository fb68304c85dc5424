openapi: 3.0.3
info:
  title: NF profiles
  version: 1.0.0
  description: >-
    The NF profile of TS 29.510 clause 6.1.6, shared by NF management and discovery. What the NRF
    reads is described in full. What it only stores and returns is an open object.
paths: {}

components:
  schemas:
    NFProfile:
      description: What an NF says about itself. Members not named here are kept and returned.
      type: object
      required: [nfInstanceId, nfType, nfStatus]
      anyOf: [{required: [fqdn]}, {required: [ipv4Addresses]}, {required: [ipv6Addresses]}]
      properties:
        # Identity and state
        nfInstanceId: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}
        nfType: {$ref: "CommonData.yaml#/components/schemas/NFType"}
        nfStatus: {$ref: "#/components/schemas/NFStatus"}
        nfInstanceName: {type: string}
        heartBeatTimer: {type: integer, minimum: 1, description: Seconds between heartbeats.}
        recoveryTime: {$ref: "CommonData.yaml#/components/schemas/DateTime"}
        nfSetIdList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NfSetId"}}
        vendorId: {$ref: "#/components/schemas/VendorId"}
        # Addresses
        fqdn: {$ref: "CommonData.yaml#/components/schemas/Fqdn"}
        interPlmnFqdn: {$ref: "CommonData.yaml#/components/schemas/Fqdn"}
        ipv4Addresses: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Ipv4Addr"}}
        ipv6Addresses: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Ipv6Addr"}}
        # Services
        nfServiceList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/NFService"}}
        nfServices: {type: array, minItems: 1, items: {$ref: "#/components/schemas/NFService"}}
        # What it serves
        plmnList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}}
        snpnList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnIdNid"}}
        sNssais: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/ExtSnssai"}}
        perPlmnSnssaiList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/PlmnSnssai"}}
        nsiList: {type: array, minItems: 1, items: {type: string}}
        servingScope: {type: array, minItems: 1, items: {type: string}}
        scpDomains: {type: array, minItems: 1, items: {type: string}}
        # Who may use it
        allowedNfTypes: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NFType"}}
        allowedNfDomains: {type: array, minItems: 1, items: {type: string}}
        allowedNssais: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/ExtSnssai"}}
        allowedPlmns: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}}
        allowedSnpns: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnIdNid"}}
        allowedRuleSet: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/RuleSet"}}
        # How consumers choose
        priority: {$ref: "CommonData.yaml#/components/schemas/Uint16"}
        capacity: {$ref: "CommonData.yaml#/components/schemas/Uint16"}
        load: {type: integer, minimum: 0, maximum: 100}
        loadTimeStamp: {$ref: "CommonData.yaml#/components/schemas/DateTime"}
        locality: {type: string}
        extLocality: {type: object, minProperties: 1, additionalProperties: {type: string}}
        selectionConditions: {$ref: "#/components/schemas/SelectionConditions"}
        # Short replies (Annex B)
        nfProfileChangesSupportInd: {type: boolean, writeOnly: true}
        nfProfilePartialUpdateChangesSupportInd: {type: boolean, writeOnly: true}
        nfProfileChangesInd: {type: boolean, readOnly: true}
        # Data per NF type, which conditions and filters read
        amfInfo: {$ref: "#/components/schemas/AmfInfo"}
        amfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/AmfInfo"}}
        ausfInfo: {$ref: "#/components/schemas/AusfInfo"}
        ausfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/AusfInfo"}}
        bsfInfo: {$ref: "#/components/schemas/BsfInfo"}
        bsfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/BsfInfo"}}
        chfInfo: {$ref: "#/components/schemas/ChfInfo"}
        chfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/ChfInfo"}}
        dccfInfo: {$ref: "#/components/schemas/DccfInfo"}
        easdfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/EasdfInfo"}}
        hssInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/HssInfo"}}
        lmfInfo: {$ref: "#/components/schemas/LmfInfo"}
        mbSmfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/MbSmfInfo"}}
        mbUpfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/MbUpfInfo"}}
        mfafInfo: {$ref: "#/components/schemas/MfafInfo"}
        nefInfo: {$ref: "#/components/schemas/NefInfo"}
        nsacfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/NsacfInfo"}}
        nssaafInfo: {$ref: "#/components/schemas/NssaafInfo"}
        nwdafInfo: {$ref: "#/components/schemas/NwdafInfo"}
        nwdafInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/NwdafInfo"}}
        pcfInfo: {$ref: "#/components/schemas/PcfInfo"}
        pcfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/PcfInfo"}}
        pcscfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/PcscfInfo"}}
        smfInfo: {$ref: "#/components/schemas/SmfInfo"}
        smfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/SmfInfo"}}
        tsctsfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/TsctsfInfo"}}
        udmInfo: {$ref: "#/components/schemas/UdmInfo"}
        udmInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/UdmInfo"}}
        udrInfo: {$ref: "#/components/schemas/UdrInfo"}
        udrInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/UdrInfo"}}
        udsfInfo: {$ref: "#/components/schemas/UdsfInfo"}
        udsfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/UdsfInfo"}}
        upfInfo: {$ref: "#/components/schemas/UpfInfo"}
        upfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/UpfInfo"}}
        # Only stored and returned
        customInfo: {type: object}
        gmlcInfo: {type: object}
        nrfInfo: {type: object}
        scpInfo: {type: object}
        seppInfo: {type: object}
        hniList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Fqdn"}}
        nfServicePersistence: {type: boolean}
        lcHSupportInd: {type: boolean}
        olcHSupportInd: {type: boolean}
        nfSetRecoveryTimeList: {type: object, minProperties: 1, additionalProperties: {$ref: "CommonData.yaml#/components/schemas/DateTime"}}
        serviceSetRecoveryTimeList: {type: object, minProperties: 1, additionalProperties: {$ref: "CommonData.yaml#/components/schemas/DateTime"}}
        defaultNotificationSubscriptions: {type: array, items: {$ref: "#/components/schemas/DefaultNotificationSubscription"}}
    NFStatus:
      anyOf: [{type: string, enum: [REGISTERED, SUSPENDED, UNDISCOVERABLE, CANARY_RELEASE]}, {type: string}]
    VendorId: {type: string, pattern: '^[0-9]{6}$', description: An IANA enterprise number.}

    NFService:
      description: One service instance. Its access lists and slices override those of the profile.
      type: object
      required: [serviceInstanceId, serviceName, versions, scheme, nfServiceStatus]
      properties:
        serviceInstanceId: {type: string, description: Unique within the NF; the key in `nfServiceList`.}
        serviceName: {$ref: "#/components/schemas/ServiceName"}
        nfServiceStatus: {$ref: "#/components/schemas/NFStatus"}
        versions: {type: array, minItems: 1, items: {$ref: "#/components/schemas/NFServiceVersion"}}
        supportedFeatures: {$ref: "CommonData.yaml#/components/schemas/SupportedFeatures"}
        recoveryTime: {$ref: "CommonData.yaml#/components/schemas/DateTime"}
        nfServiceSetIdList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NfServiceSetId"}}
        vendorId: {$ref: "#/components/schemas/VendorId"}
        scheme: {$ref: "CommonData.yaml#/components/schemas/UriScheme"}
        fqdn: {$ref: "CommonData.yaml#/components/schemas/Fqdn"}
        interPlmnFqdn: {$ref: "CommonData.yaml#/components/schemas/Fqdn"}
        ipEndPoints: {type: array, minItems: 1, items: {$ref: "#/components/schemas/IpEndPoint"}}
        apiPrefix: {type: string}
        sNssais: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/ExtSnssai"}}
        perPlmnSnssaiList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/PlmnSnssai"}}
        allowedNfTypes: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NFType"}}
        allowedNfDomains: {type: array, minItems: 1, items: {type: string}}
        allowedNssais: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/ExtSnssai"}}
        allowedPlmns: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}}
        allowedSnpns: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnIdNid"}}
        allowedOperationsPerNfType: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/Scopes"}}
        allowedOperationsPerNfInstance: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/Scopes"}}
        allowedOperationsPerNfInstanceOverrides: {type: boolean}
        allowedScopesRuleSet: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/RuleSet"}}
        oauth2Required: {type: boolean}
        priority: {$ref: "CommonData.yaml#/components/schemas/Uint16"}
        capacity: {$ref: "CommonData.yaml#/components/schemas/Uint16"}
        load: {type: integer, minimum: 0, maximum: 100}
        loadTimeStamp: {$ref: "CommonData.yaml#/components/schemas/DateTime"}
        selectionConditions: {$ref: "#/components/schemas/SelectionConditions"}
        defaultNotificationSubscriptions: {type: array, minItems: 1, items: {$ref: "#/components/schemas/DefaultNotificationSubscription"}}
    ServiceName: {type: string, description: "The name of an API, such as `nudm-sdm`."}
    NFServiceVersion:
      type: object
      required: [apiVersionInUri, apiFullVersion]
      properties:
        apiVersionInUri: {type: string}
        apiFullVersion: {type: string}
        expiry: {$ref: "CommonData.yaml#/components/schemas/DateTime"}
    IpEndPoint:
      type: object
      not: {required: [ipv4Address, ipv6Address]}
      properties:
        ipv4Address: {$ref: "CommonData.yaml#/components/schemas/Ipv4Addr"}
        ipv6Address: {$ref: "CommonData.yaml#/components/schemas/Ipv6Addr"}
        port: {$ref: "CommonData.yaml#/components/schemas/Uint16"}
        transport: {type: string}
    DefaultNotificationSubscription:
      type: object
      required: [notificationType, callbackUri]
      properties:
        notificationType: {type: string}
        callbackUri: {$ref: "CommonData.yaml#/components/schemas/Uri"}

    Scopes: {type: array, minItems: 1, items: {type: string}}
    RuleSet:
      description: An access rule (Annex C). A criterion left out matches every consumer.
      type: object
      required: [priority, action]
      properties:
        priority: {$ref: "CommonData.yaml#/components/schemas/Uint16"}
        action:
          anyOf: [{type: string, enum: [ALLOW, DENY]}, {type: string}]
        nfTypes: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NFType"}}
        nfInstances: {type: array, items: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}}
        nfDomains: {type: array, minItems: 1, items: {type: string}}
        nssais: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/ExtSnssai"}}
        plmns: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}}
        snpns: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnIdNid"}}
        scopes: {$ref: "#/components/schemas/Scopes"}

    SelectionConditions:
      description: When consumers should choose an NF or service that is in canary release.
      anyOf: [{$ref: "#/components/schemas/ConditionItem"}, {$ref: "#/components/schemas/ConditionGroup"}]
    ConditionGroup:
      type: object
      oneOf: [{required: [and]}, {required: [or]}]
      properties:
        and: {type: array, minItems: 1, items: {$ref: "#/components/schemas/SelectionConditions"}}
        or: {type: array, minItems: 1, items: {$ref: "#/components/schemas/SelectionConditions"}}
    ConditionItem:
      type: object
      properties:
        consumerNfTypes: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NFType"}}
        serviceFeature: {type: integer, minimum: 1}
        supiRangeList: {$ref: "#/components/schemas/IdentityRanges"}
        gpsiRangeList: {$ref: "#/components/schemas/IdentityRanges"}
        taiRangeList: {$ref: "#/components/schemas/TaiRanges"}
        dnnList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Dnn"}}

    # Building blocks of the data per NF type
    PlmnSnssai:
      type: object
      required: [plmnId, sNssaiList]
      properties:
        plmnId: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}
        nid: {$ref: "CommonData.yaml#/components/schemas/Nid"}
        sNssaiList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/ExtSnssai"}}
    IdentityRange:
      description: The numbers from `start` to `end`, or the identities that `pattern` matches whole.
      type: object
      oneOf: [{required: [start, end]}, {required: [pattern]}]
      properties:
        start: {type: string, pattern: '^[0-9]+$'}
        end: {type: string, pattern: '^[0-9]+$'}
        pattern: {type: string}
    IdentityRanges: {type: array, minItems: 1, items: {$ref: "#/components/schemas/IdentityRange"}}
    Tais: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Tai"}}
    TaiRanges: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/TaiRange"}}
    RoutingIndicator: {type: string, pattern: '^[0-9]{1,4}$'}
    DnnInfoItem:
      type: object
      required: [dnn]
      properties:
        dnn: {type: string, description: "A DNN, or `*` for all."}
    SnssaiInfoItem:
      type: object
      required: [sNssai, dnnInfoList]
      properties:
        sNssai: {$ref: "CommonData.yaml#/components/schemas/ExtSnssai"}
        dnnInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/DnnInfoItem"}}
    LocalityDescriptionItem:
      type: object
      required: [localityType, localityValue]
      properties:
        localityType: {type: string, description: "A key of `extLocality`, such as `CITY`."}
        localityValue: {type: string}
    LocalityDescription:
      type: object
      required: [localityType, localityValue]
      properties:
        localityType: {type: string}
        localityValue: {type: string}
        addlLocDescrItems: {type: array, minItems: 1, items: {$ref: "#/components/schemas/LocalityDescriptionItem"}}
    PreferredLocalities:
      description: Localities by rank, from "1" for the first choice.
      type: object
      minProperties: 1
      additionalProperties: {type: array, minItems: 1, items: {$ref: "#/components/schemas/LocalityDescription"}}

    # Access and sessions
    AmfInfo:
      type: object
      required: [amfRegionId, amfSetId, guamiList]
      properties:
        amfRegionId: {$ref: "CommonData.yaml#/components/schemas/AmfRegionId"}
        amfSetId: {$ref: "CommonData.yaml#/components/schemas/AmfSetId"}
        guamiList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Guami"}}
        backupInfoAmfFailure: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Guami"}}
        backupInfoAmfRemoval: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Guami"}}
        taiList: {$ref: "#/components/schemas/Tais"}
        taiRangeList: {$ref: "#/components/schemas/TaiRanges"}
        amfOnboardingCapability: {type: boolean}
    SmfInfo:
      type: object
      required: [sNssaiSmfInfoList]
      properties:
        sNssaiSmfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/SnssaiSmfInfoItem"}}
        taiList: {$ref: "#/components/schemas/Tais"}
        taiRangeList: {$ref: "#/components/schemas/TaiRanges"}
        accessType: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/AccessType"}}
        smfOnboardingCapability: {type: boolean}
        smfUPRPCapability: {type: boolean}
    SnssaiSmfInfoItem:
      type: object
      required: [sNssai, dnnSmfInfoList]
      properties:
        sNssai: {$ref: "CommonData.yaml#/components/schemas/ExtSnssai"}
        dnnSmfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/DnnInfoItem"}}
    UpfInfo:
      type: object
      required: [sNssaiUpfInfoList]
      properties:
        sNssaiUpfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/SnssaiUpfInfoItem"}}
        smfServingArea: {type: array, minItems: 1, items: {type: string}}
        taiList: {$ref: "#/components/schemas/Tais"}
        taiRangeList: {$ref: "#/components/schemas/TaiRanges"}
        pduSessionTypes: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PduSessionType"}}
    SnssaiUpfInfoItem:
      type: object
      required: [sNssai, dnnUpfInfoList]
      properties:
        sNssai: {$ref: "CommonData.yaml#/components/schemas/ExtSnssai"}
        dnnUpfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/DnnUpfInfoItem"}}
    DnnUpfInfoItem:
      type: object
      required: [dnn]
      properties:
        dnn: {$ref: "CommonData.yaml#/components/schemas/Dnn"}
        pduSessionTypes: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PduSessionType"}}
    MbSmfInfo:
      type: object
      properties:
        sNssaiInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/SnssaiInfoItem"}}
        taiList: {$ref: "#/components/schemas/Tais"}
        taiRangeList: {$ref: "#/components/schemas/TaiRanges"}
    MbUpfInfo:
      type: object
      required: [sNssaiMbUpfInfoList]
      properties:
        sNssaiMbUpfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/SnssaiUpfInfoItem"}}
        taiList: {$ref: "#/components/schemas/Tais"}
        taiRangeList: {$ref: "#/components/schemas/TaiRanges"}
    EasdfInfo:
      type: object
      properties:
        sNssaiEasdfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/SnssaiEasdfInfoItem"}}
    SnssaiEasdfInfoItem:
      type: object
      required: [sNssai, dnnEasdfInfoList]
      properties:
        sNssai: {$ref: "CommonData.yaml#/components/schemas/ExtSnssai"}
        dnnEasdfInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/DnnInfoItem"}}
    TsctsfInfo:
      type: object
      properties:
        sNssaiInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/SnssaiInfoItem"}}
        supiRanges: {$ref: "#/components/schemas/IdentityRanges"}
        gpsiRanges: {$ref: "#/components/schemas/IdentityRanges"}
    PcscfInfo:
      type: object
      properties:
        dnnList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Dnn"}}
        accessType: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/AccessType"}}
    LmfInfo:
      type: object
      properties:
        taiList: {$ref: "#/components/schemas/Tais"}
        taiRangeList: {$ref: "#/components/schemas/TaiRanges"}
    NsacfInfo:
      type: object
      required: [nsacfCapability]
      properties:
        nsacfCapability: {type: object}
        taiList: {$ref: "#/components/schemas/Tais"}
        taiRangeList: {$ref: "#/components/schemas/TaiRanges"}

    # Subscriber data and policy
    UdmInfo:
      type: object
      properties:
        groupId: {$ref: "CommonData.yaml#/components/schemas/NfGroupId"}
        supiRanges: {$ref: "#/components/schemas/IdentityRanges"}
        gpsiRanges: {$ref: "#/components/schemas/IdentityRanges"}
        routingIndicators: {type: array, minItems: 1, items: {$ref: "#/components/schemas/RoutingIndicator"}}
    UdrInfo:
      type: object
      properties:
        groupId: {$ref: "CommonData.yaml#/components/schemas/NfGroupId"}
        supiRanges: {$ref: "#/components/schemas/IdentityRanges"}
        gpsiRanges: {$ref: "#/components/schemas/IdentityRanges"}
        supportedDataSets: {type: array, minItems: 1, items: {type: string}}
    AusfInfo:
      type: object
      properties:
        groupId: {$ref: "CommonData.yaml#/components/schemas/NfGroupId"}
        supiRanges: {$ref: "#/components/schemas/IdentityRanges"}
        routingIndicators: {type: array, minItems: 1, items: {$ref: "#/components/schemas/RoutingIndicator"}}
    PcfInfo:
      type: object
      properties:
        groupId: {$ref: "CommonData.yaml#/components/schemas/NfGroupId"}
        supiRanges: {$ref: "#/components/schemas/IdentityRanges"}
        gpsiRanges: {$ref: "#/components/schemas/IdentityRanges"}
        dnnList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Dnn"}}
    BsfInfo:
      type: object
      properties:
        groupId: {$ref: "CommonData.yaml#/components/schemas/NfGroupId"}
        supiRanges: {$ref: "#/components/schemas/IdentityRanges"}
        gpsiRanges: {$ref: "#/components/schemas/IdentityRanges"}
        dnnList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Dnn"}}
    ChfInfo:
      type: object
      properties:
        groupId: {$ref: "CommonData.yaml#/components/schemas/NfGroupId"}
        supiRangeList: {$ref: "#/components/schemas/IdentityRanges"}
        gpsiRangeList: {$ref: "#/components/schemas/IdentityRanges"}
    UdsfInfo:
      type: object
      properties:
        groupId: {$ref: "CommonData.yaml#/components/schemas/NfGroupId"}
        supiRanges: {$ref: "#/components/schemas/IdentityRanges"}
    HssInfo:
      type: object
      properties:
        groupId: {$ref: "CommonData.yaml#/components/schemas/NfGroupId"}
    NssaafInfo:
      type: object
      properties:
        supiRanges: {$ref: "#/components/schemas/IdentityRanges"}

    # Analytics and exposure
    NwdafInfo:
      type: object
      properties:
        eventIds: {type: array, minItems: 1, items: {type: string}}
        nwdafEvents: {type: array, minItems: 1, items: {type: string}}
        taiList: {$ref: "#/components/schemas/Tais"}
        taiRangeList: {$ref: "#/components/schemas/TaiRanges"}
        servingNfTypeList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NFType"}}
        servingNfSetIdList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NfSetId"}}
        mlAnalyticsList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/MlAnalyticsInfo"}}
    MlAnalyticsInfo:
      type: object
      properties:
        mlAnalyticsIds: {type: array, minItems: 1, items: {type: string}}
        snssaiList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Snssai"}}
        trackingAreaList: {$ref: "#/components/schemas/Tais"}
        nfTypeList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NFType"}}
        nfSetIdList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NfSetId"}}
        flCapabilityType:
          anyOf: [{type: string, enum: [FL_SERVER, FL_CLIENT, FL_SERVER_AND_CLIENT]}, {type: string}]
        mlModelInterInfo: {$ref: "#/components/schemas/MlModelInterInfo"}
    MlModelInterInfo:
      type: object
      properties:
        vendorList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/VendorId"}}
    DccfInfo:
      type: object
      properties:
        taiList: {$ref: "#/components/schemas/Tais"}
        taiRangeList: {$ref: "#/components/schemas/TaiRanges"}
        servingNfTypeList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NFType"}}
        servingNfSetIdList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NfSetId"}}
    MfafInfo:
      type: object
      properties:
        taiList: {$ref: "#/components/schemas/Tais"}
        taiRangeList: {$ref: "#/components/schemas/TaiRanges"}
    NefInfo:
      type: object
      properties:
        afEeData: {$ref: "#/components/schemas/AfEventExposureData"}
        pfdData: {$ref: "#/components/schemas/PfdData"}
        gpsiRanges: {$ref: "#/components/schemas/IdentityRanges"}
        externalGroupIdentifiersRanges: {$ref: "#/components/schemas/IdentityRanges"}
        servedFqdnList: {type: array, minItems: 1, items: {type: string}}
        taiList: {$ref: "#/components/schemas/Tais"}
        taiRangeList: {$ref: "#/components/schemas/TaiRanges"}
    AfEventExposureData:
      type: object
      required: [afEvents]
      properties:
        afEvents: {type: array, minItems: 1, items: {type: string}}
    PfdData:
      type: object
      properties:
        appIds: {type: array, minItems: 1, items: {type: string}}
        afIds: {type: array, minItems: 1, items: {type: string}}
