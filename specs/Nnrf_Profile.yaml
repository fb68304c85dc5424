openapi: 3.0.3
info:
  title: NF profiles
  version: 1.0.0
  description: >-
    The NF profile of TS 29.510 clause 6.1.6, shared by NF management and discovery. The info blocks
    of the NF types are in the files that it refers to.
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
        vendorId: {$ref: "Nnrf_Ranges.yaml#/components/schemas/VendorId"}
        supportedVendorSpecificFeatures: {$ref: "#/components/schemas/VendorSpecificFeatures"}
        collocatedNfInstances: {type: array, minItems: 1, items: {$ref: "#/components/schemas/CollocatedNfInstance"}}
        sharedProfileDataId: {type: string, format: uuid}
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
        canaryRelease: {type: boolean}
        exclusiveCanaryReleaseSelection: {type: boolean}
        # Short replies (Annex B)
        nfProfileChangesSupportInd: {type: boolean, writeOnly: true}
        nfProfilePartialUpdateChangesSupportInd: {type: boolean, writeOnly: true}
        nfProfileChangesInd: {type: boolean, readOnly: true}
        # Info blocks for access and sessions
        amfInfo: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/AmfInfo"}
        amfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/AmfInfo"}}
        easdfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/EasdfInfo"}}
        nsacfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/NsacfInfo"}}
        smfInfo: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/SmfInfo"}
        smfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/SmfInfo"}}
        upfInfo: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/UpfInfo"}
        upfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/UpfInfo"}}
        # Info blocks for subscriber data and policy
        aanfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/AanfInfo"}}
        ausfInfo: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/AusfInfo"}
        ausfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/AusfInfo"}}
        bsfInfo: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/BsfInfo"}
        bsfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/BsfInfo"}}
        chfInfo: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/ChfInfo"}
        chfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/ChfInfo"}}
        hssInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/HssInfo"}}
        nssaafInfo: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/NssaafInfo"}
        pcfInfo: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/PcfInfo"}
        pcfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/PcfInfo"}}
        udmInfo: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/UdmInfo"}
        udmInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/UdmInfo"}}
        udrInfo: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/UdrInfo"}
        udrInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/UdrInfo"}}
        udsfInfo: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/UdsfInfo"}
        udsfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/UdsfInfo"}}
        # Info blocks for analytics and exposure
        adrfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ExposureInfo.yaml#/components/schemas/AdrfInfo"}}
        dccfInfo: {$ref: "Nnrf_ExposureInfo.yaml#/components/schemas/DccfInfo"}
        mfafInfo: {$ref: "Nnrf_ExposureInfo.yaml#/components/schemas/MfafInfo"}
        nefInfo: {$ref: "Nnrf_ExposureInfo.yaml#/components/schemas/NefInfo"}
        nwdafInfo: {$ref: "Nnrf_ExposureInfo.yaml#/components/schemas/NwdafInfo"}
        nwdafInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ExposureInfo.yaml#/components/schemas/NwdafInfo"}}
        trustAfInfo: {$ref: "Nnrf_ExposureInfo.yaml#/components/schemas/TrustAfInfo"}
        tsctsfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ExposureInfo.yaml#/components/schemas/TsctsfInfo"}}
        # Info blocks for services to the UE
        5gDdnmfInfo: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/5GDdnmfInfo"}
        dcsfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/DcsfInfo"}}
        gmlcInfo: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/GmlcInfo"}
        iwmscInfo: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/IwmscInfo"}
        lmfInfo: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/LmfInfo"}
        mbSmfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/MbSmfInfo"}}
        mbUpfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/MbUpfInfo"}}
        mfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/MfInfo"}}
        mnpfInfo: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/MnpfInfo"}
        mrfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/MrfInfo"}}
        mrfpInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/MrfpInfo"}}
        pcscfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/PcscfInfo"}}
        smsfInfo: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/SmsfInfo"}
        # Info blocks for routing
        nrfInfo: {$ref: "Nnrf_RoutingInfo.yaml#/components/schemas/NrfInfo"}
        scpInfo: {$ref: "Nnrf_RoutingInfo.yaml#/components/schemas/ScpInfo"}
        seppInfo: {$ref: "Nnrf_RoutingInfo.yaml#/components/schemas/SeppInfo"}
        # Only stored and returned
        customInfo: {type: object, additionalProperties: true}
        hniList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Fqdn"}}
        nfServicePersistence: {type: boolean}
        lcHSupportInd: {type: boolean}
        olcHSupportInd: {type: boolean}
        nfSetRecoveryTimeList: {type: object, minProperties: 1, additionalProperties: {$ref: "CommonData.yaml#/components/schemas/DateTime"}}
        serviceSetRecoveryTimeList: {type: object, minProperties: 1, additionalProperties: {$ref: "CommonData.yaml#/components/schemas/DateTime"}}
        defaultNotificationSubscriptions: {type: array, items: {$ref: "#/components/schemas/DefaultNotificationSubscription"}}
        # Release 19
        admInfo: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/AdmInfo"}
        aiotfInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/AiotfInfo"}}
        imsasInfo: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/ImsasInfo"}
        nssfInfo: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/NssfInfo"}
        canaryPrecedenceOverPreferred: {type: boolean}
        shutdownTime: {$ref: "CommonData.yaml#/components/schemas/DateTime"}
        supportedRcfs: {type: array, minItems: 1, items: {type: string}}
    NFStatus:
      anyOf: [{type: string, enum: [REGISTERED, SUSPENDED, UNDISCOVERABLE, CANARY_RELEASE]}, {type: string}]
    VendorSpecificFeatures:
      description: The keys are vendor ids.
      type: object
      minProperties: 1
      additionalProperties: {type: array, minItems: 1, items: {$ref: "#/components/schemas/VendorSpecificFeature"}}
    VendorSpecificFeature:
      type: object
      required: [featureName, featureVersion]
      properties:
        featureName: {type: string}
        featureVersion: {type: string}
    CollocatedNfInstance:
      type: object
      required: [nfInstanceId, nfType]
      properties:
        nfInstanceId: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}
        nfType:
          anyOf: [{type: string, enum: [SMF, UPF, MB_SMF, MB_UPF]}, {type: string}]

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
        vendorId: {$ref: "Nnrf_Ranges.yaml#/components/schemas/VendorId"}
        supportedVendorSpecificFeatures: {$ref: "#/components/schemas/VendorSpecificFeatures"}
        sharedServiceDataId: {type: string, format: uuid}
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
        perPlmnOauth2ReqList: {$ref: "#/components/schemas/PlmnOauth2"}
        priority: {$ref: "CommonData.yaml#/components/schemas/Uint16"}
        capacity: {$ref: "CommonData.yaml#/components/schemas/Uint16"}
        load: {type: integer, minimum: 0, maximum: 100}
        loadTimeStamp: {$ref: "CommonData.yaml#/components/schemas/DateTime"}
        selectionConditions: {$ref: "#/components/schemas/SelectionConditions"}
        canaryRelease: {type: boolean}
        exclusiveCanaryReleaseSelection: {type: boolean}
        callbackUriPrefixList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/CallbackUriPrefixItem"}}
        defaultNotificationSubscriptions: {type: array, minItems: 1, items: {$ref: "#/components/schemas/DefaultNotificationSubscription"}}
        # Release 19
        canaryPrecedenceOverPreferred: {type: boolean}
        shutdownTime: {$ref: "CommonData.yaml#/components/schemas/DateTime"}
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
        interPlmnCallbackUri: {$ref: "CommonData.yaml#/components/schemas/Uri"}
        callbackUriPrefix: {type: string}
        binding: {type: string}
        n1MessageClass: {type: string}
        n2InformationClass: {type: string}
        # What the receiver understands
        acceptedEncoding: {type: string}
        supportedFeatures: {$ref: "CommonData.yaml#/components/schemas/SupportedFeatures"}
        versions: {type: array, minItems: 1, items: {type: string}}
        serviceInfoList: {type: object, minProperties: 1, additionalProperties: {$ref: "#/components/schemas/DefSubServiceInfo"}}
    DefSubServiceInfo:
      type: object
      properties:
        supportedFeatures: {$ref: "CommonData.yaml#/components/schemas/SupportedFeatures"}
        versions: {type: array, minItems: 1, items: {type: string}}
    CallbackUriPrefixItem:
      type: object
      required: [callbackUriPrefix, notificationTypes]
      properties:
        callbackUriPrefix: {type: string}
        notificationTypes: {type: array, items: {type: string}}

    PlmnOauth2:
      description: The PLMNs whose consumers need a token, and those whose consumers need none.
      type: object
      properties:
        oauth2RequiredPlmnIdList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}}
        oauth2NotRequiredPlmnIdList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}}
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
        vsServiceFeature: {type: integer, minimum: 1}
        supiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        gpsiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        impiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        impuRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/IdentityRanges"}
        peiList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Pei"}}
        taiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/TaiRanges"}
        dnnList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Dnn"}}

    # Slices and localities
    PlmnSnssai:
      type: object
      required: [plmnId, sNssaiList]
      properties:
        plmnId: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}
        nid: {$ref: "CommonData.yaml#/components/schemas/Nid"}
        sNssaiList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/ExtSnssai"}}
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
