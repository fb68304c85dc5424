openapi: 3.0.3
info:
  title: Nnrf_NFDiscovery
  version: 1.0.0
  description: NFs find each other among those registered with the NRF (TS 29.510 clause 6.2).
servers:
  - url: "{apiRoot}/nnrf-disc/v1"
    variables: {apiRoot: {default: "http://127.0.0.1:8000"}}

paths:
  /nf-instances:
    get:
      operationId: search_nf_instances
      summary: Find NFs that the requester may use
      description: >-
        An NF has to pass every filter, and preferences decide the order. Parameters not listed
        here are ignored and named in `ignoredQueryParams`.
      tags: [Search]
      parameters:
        # Who asks
        - {name: requester-nf-type, in: query, required: true, example: SMF, schema: {$ref: "CommonData.yaml#/components/schemas/NFType"}}
        - {name: requester-nf-instance-id, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}}
        - {name: requester-nf-instance-fqdn, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/Fqdn"}}
        - {name: requester-features, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/SupportedFeatures"}}
        - name: requester-snssais
          in: query
          content:
            application/json:
              schema: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/ExtSnssai"}}
        - name: requester-plmn-specific-snssai-list
          in: query
          content:
            application/json:
              schema: {type: array, minItems: 1, items: {$ref: "Nnrf_Profile.yaml#/components/schemas/PlmnSnssai"}}
        - name: requester-plmn-list
          in: query
          content:
            application/json:
              schema: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}}
        - name: requester-snpn-list
          in: query
          content:
            application/json:
              schema: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnIdNid"}}
        # Which NFs
        - {name: target-nf-type, in: query, required: true, example: AMF, schema: {$ref: "CommonData.yaml#/components/schemas/NFType"}}
        - {name: target-nf-instance-id, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}}
        - name: target-nf-instance-id-list
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 2, items: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}}
        - {name: target-nf-fqdn, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/Fqdn"}}
        - {name: target-nf-set-id, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/NfSetId"}}
        - name: target-plmn-list
          in: query
          content:
            application/json:
              schema: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}}
        - name: target-snpn
          in: query
          content:
            application/json:
              schema: {$ref: "CommonData.yaml#/components/schemas/PlmnIdNid"}
        - name: group-id-list
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NfGroupId"}}
        - name: scp-domain-list
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {type: string}}
        - {name: amf-region-id, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/AmfRegionId"}}
        - {name: amf-set-id, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/AmfSetId"}}
        - name: guami
          in: query
          content:
            application/json:
              schema: {$ref: "CommonData.yaml#/components/schemas/Guami"}
        # Which services
        - name: service-names
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, uniqueItems: true, items: {$ref: "Nnrf_Profile.yaml#/components/schemas/ServiceName"}}
        - name: required-features
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/SupportedFeatures"}}
        - {name: supported-features, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/SupportedFeatures"}}
        - {name: target-nf-service-set-id, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/NfServiceSetId"}}
        # What they must serve
        - name: snssais
          in: query
          content:
            application/json:
              schema: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Snssai"}}
        - name: nsi-list
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {type: string}}
        - {name: dnn, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/Dnn"}}
        - name: pdu-session-types
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PduSessionType"}}
        - {name: access-type, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/AccessType"}}
        - name: tai
          in: query
          content:
            application/json:
              schema: {$ref: "CommonData.yaml#/components/schemas/Tai"}
        - {name: smf-serving-area, in: query, schema: {type: string}}
        - name: serving-scope
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {type: string}}
        - {name: supi, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/Supi"}}
        - {name: gpsi, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/Gpsi"}}
        - {name: routing-indicator, in: query, schema: {$ref: "Nnrf_Ranges.yaml#/components/schemas/RoutingIndicator"}}
        - {name: data-set, in: query, schema: {type: string}}
        - name: nwdaf-event-list
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {type: string}}
        - name: event-id-list
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {type: string}}
        # Which NFs to leave out
        - name: exclude-nfinst-list
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}}
        - name: exclude-nfset-list
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NfSetId"}}
        - name: exclude-nfserviceset-list
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NfServiceSetId"}}
        - name: exclude-nfservinst-list
          in: query
          content: {application/json: {schema: {type: array, minItems: 1, items: {$ref: "#/components/schemas/NfServiceInstance"}}}}
        # Any type of NF
        - name: vendor-ids
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {$ref: "Nnrf_Ranges.yaml#/components/schemas/VendorId"}}
        - {name: target-hni, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/Fqdn"}}
        - name: plmn-specific-snssai-list
          in: query
          content: {application/json: {schema: {type: array, minItems: 1, items: {$ref: "Nnrf_Profile.yaml#/components/schemas/PlmnSnssai"}}}}
        - name: additional-snssais
          in: query
          content: {application/json: {schema: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/ExtSnssai"}}}}
        - name: tai-list
          in: query
          content: {application/json: {schema: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Tai"}}}}
        - {name: nf-tai-list-ind, in: query, schema: {type: boolean, enum: [true]}}
        - {name: notification-type, in: query, schema: {type: string}}
        - {name: n1-msg-class, in: query, schema: {type: string}}
        - {name: n2-info-class, in: query, schema: {type: string}}
        - name: complex-query
          in: query
          content: {application/json: {schema: {$ref: "#/components/schemas/ComplexQuery"}}}
        # AMF and NSACF
        - {name: high-latency-com, in: query, schema: {type: boolean, enum: [true]}}
        - {name: support-onboarding-capability, in: query, schema: {type: boolean}}
        - name: pra-id-list
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {type: string}}
        - {name: nsacf-capability, in: query, schema: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/NsacfCapability"}}
        - {name: nsac-sai, in: query, schema: {type: string}}
        # SMF and EASDF
        - {name: pgw-ind, in: query, schema: {type: boolean}}
        - {name: pgw, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/Fqdn"}}
        - name: pgw-ip
          in: query
          content: {application/json: {schema: {$ref: "CommonData.yaml#/components/schemas/IpAddr"}}}
        - {name: vsmf-support-ind, in: query, schema: {type: boolean}}
        - {name: ismf-support-ind, in: query, schema: {type: boolean}}
        - name: lom-tai-list
          in: query
          content: {application/json: {schema: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Tai"}}}}
        - name: remote-plmn-id-roaming
          in: query
          content: {application/json: {schema: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}}}
        - name: dnai-list
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Dnai"}}
        - name: upf-n6-ip
          in: query
          content: {application/json: {schema: {$ref: "CommonData.yaml#/components/schemas/IpAddr"}}}
        - name: dns-sec-protoc
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {type: string}}
        # UPF
        - {name: upf-iwk-eps-ind, in: query, schema: {type: boolean}}
        - {name: upf-ue-ip-addr-ind, in: query, schema: {type: boolean}}
        - {name: redundant-gtpu, in: query, schema: {type: boolean}}
        - {name: redundant-transport, in: query, schema: {type: boolean}}
        - {name: ipups, in: query, schema: {type: boolean}}
        - {name: data-forwarding, in: query, schema: {type: boolean}}
        - {name: sxa-ind, in: query, schema: {type: boolean}}
        - name: atsss-capability
          in: query
          content: {application/json: {schema: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/AtsssCapability"}}}
        - {name: required-pfcp-features, in: query, schema: {type: string}}
        - name: upf-event-list
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {type: string}}
        - name: ipv4-index
          in: query
          content: {application/json: {schema: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/IpIndex"}}}
        - name: ipv6-index
          in: query
          content: {application/json: {schema: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/IpIndex"}}}
        - name: w-agf-info
          in: query
          content: {application/json: {schema: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/WAgfInfo"}}}
        - name: tngf-info
          in: query
          content: {application/json: {schema: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/TngfInfo"}}}
        - name: twif-info
          in: query
          content: {application/json: {schema: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/TwifInfo"}}}
        - name: upf-select-epdg-info
          in: query
          content: {application/json: {schema: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/EpdgInfo"}}}
        - name: operator-config-capabilities
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {type: string}}
        - name: upf-packet-inspection-func
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {type: string}}
        - name: 2g3g-location-area
          in: query
          content: {application/json: {schema: {$ref: "Nnrf_SessionInfo.yaml#/components/schemas/2G3GLocationArea"}}}
        # The address of a UE
        - {name: ue-ipv4-address, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/Ipv4Addr"}}
        - {name: ue-ipv6-prefix, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/Ipv6Prefix"}}
        - {name: ip-domain, in: query, schema: {type: string}}
        - name: mac-addr
          in: query
          content: {application/json: {schema: {$ref: "CommonData.yaml#/components/schemas/MacAddr48"}}}
        # Subscribers and their data
        - {name: external-group-identity, in: query, schema: {type: string, pattern: "^extgroupid-[^@]+@[^@]+$"}}
        - {name: internal-group-identity, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/GroupId"}}
        - {name: home-pub-key-id, in: query, schema: {type: integer}}
        - {name: shared-data-id, in: query, schema: {type: string, pattern: "^[0-9]{5,6}-.+$"}}
        - {name: any-ue-ind, in: query, schema: {type: boolean, enum: [true]}}
        - {name: realm-id, in: query, schema: {type: string}}
        - {name: storage-id, in: query, schema: {type: string}}
        - name: chf-supported-plmn
          in: query
          content: {application/json: {schema: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}}}
        # PCF
        - {name: v2x-support-ind, in: query, schema: {type: boolean}}
        - name: v2x-capability
          in: query
          content: {application/json: {schema: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/V2xCapability"}}}
        - {name: prose-support-ind, in: query, schema: {type: boolean}}
        - name: prose-capability
          in: query
          content: {application/json: {schema: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/ProSeCapability"}}}
        - {name: a2x-support-ind, in: query, schema: {type: boolean}}
        - name: a2x-capability
          in: query
          content: {application/json: {schema: {$ref: "Nnrf_SubscriberInfo.yaml#/components/schemas/A2xCapability"}}}
        - {name: ranging-sl-pos-support-ind, in: query, schema: {type: boolean, enum: [true]}}
        - {name: ursp-delivery-eps-support-ind, in: query, schema: {type: boolean, enum: [true]}}
        # IMS
        - {name: imsi, in: query, schema: {$ref: "Nnrf_Ranges.yaml#/components/schemas/E164Number"}}
        - {name: msisdn, in: query, schema: {type: string}}
        - {name: ims-private-identity, in: query, schema: {type: string}}
        - {name: ims-public-identity, in: query, schema: {type: string}}
        - {name: ims-domain-name, in: query, schema: {type: string}}
        - name: media-capability-list
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {type: string, pattern: "^[a-zA-Z0-9_]+$"}}
        - {name: support-serving-plmn, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}}
        # Location
        - name: lmf-id
          in: query
          content: {application/json: {schema: {type: string}}}
        - name: client-type
          in: query
          content: {application/json: {schema: {type: string}}}
        - name: an-node-type
          in: query
          content: {application/json: {schema: {type: string}}}
        - name: rat-type
          in: query
          content: {application/json: {schema: {$ref: "CommonData.yaml#/components/schemas/RatType"}}}
        - {name: gmlc-number, in: query, schema: {$ref: "Nnrf_Ranges.yaml#/components/schemas/E164Number"}}
        - name: pru-tai
          in: query
          content: {application/json: {schema: {$ref: "CommonData.yaml#/components/schemas/Tai"}}}
        - {name: pru-support-ind, in: query, schema: {type: boolean}}
        - {name: aiml-positioning-ind, in: query, schema: {type: boolean, enum: [true]}}
        # Multicast
        - name: mbs-session-id-list
          in: query
          content: {application/json: {schema: {type: array, minItems: 1, items: {$ref: "Nnrf_ServiceInfo.yaml#/components/schemas/MbsSessionId"}}}}
        - {name: area-session-id, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/Uint16"}}
        - {name: mbsmf-serving-area, in: query, schema: {type: string}}
        # Analytics
        - {name: serving-nf-type, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/NFType"}}
        - {name: serving-nf-set-id, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/NfSetId"}}
        - name: ml-analytics-info-list
          in: query
          content: {application/json: {schema: {type: array, minItems: 1, items: {$ref: "Nnrf_ExposureInfo.yaml#/components/schemas/MlAnalyticsInfo"}}}}
        - {name: analytics-aggregation-ind, in: query, schema: {type: boolean}}
        - {name: analytics-metadata-prov-ind, in: query, schema: {type: boolean}}
        - {name: analytics-accuracy-checking-ind, in: query, schema: {type: boolean, enum: [true]}}
        - {name: ml-accuracy-checking-ind, in: query, schema: {type: boolean, enum: [true]}}
        - {name: roaming-exchange-ind, in: query, schema: {type: boolean, enum: [true]}}
        - {name: ml-model-storage-ind, in: query, schema: {type: boolean, enum: [true]}}
        - {name: data-storage-ind, in: query, schema: {type: boolean, enum: [true]}}
        - {name: data-subscription-relocation-support-ind, in: query, schema: {type: boolean, enum: [true]}}
        # NEF and AF
        - {name: nef-id, in: query, schema: {type: string}}
        - name: pfd-data
          in: query
          content: {application/json: {schema: {$ref: "Nnrf_ExposureInfo.yaml#/components/schemas/PfdData"}}}
        - name: af-ee-data
          in: query
          content: {application/json: {schema: {$ref: "Nnrf_ExposureInfo.yaml#/components/schemas/AfEventExposureData"}}}
        - name: af-data
          in: query
          content: {application/json: {schema: {$ref: "#/components/schemas/AfData"}}}
        - {name: uas-nf-functionality-ind, in: query, schema: {type: boolean}}
        - {name: multi-mem-af-sess-qos-ind, in: query, schema: {type: boolean, enum: [true]}}
        - {name: member-ue-sel-assist-ind, in: query, schema: {type: boolean, enum: [true]}}
        # SCP and SEPP
        - {name: address-domain, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/Fqdn"}}
        - {name: ipv4-addr, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/Ipv4Addr"}}
        - {name: ipv6-prefix, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/Ipv6Prefix"}}
        - {name: served-nf-set-id, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/NfSetId"}}
        - name: remote-plmn-id
          in: query
          content: {application/json: {schema: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}}}
        - name: remote-snpn-id
          in: query
          content: {application/json: {schema: {$ref: "CommonData.yaml#/components/schemas/PlmnIdNid"}}}
        - name: n32-purposes
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {type: string}}
        # Another NRF
        - {name: hnrf-uri, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/Uri"}}
        - {name: nrf-disc-uri, in: query, schema: {$ref: "CommonData.yaml#/components/schemas/Uri"}}
        # Preferences
        - name: preferred-nf-instances
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}}
        - name: preferred-tai
          in: query
          content: {application/json: {schema: {$ref: "CommonData.yaml#/components/schemas/Tai"}}}
        - {name: preferred-full-plmn, in: query, schema: {type: boolean}}
        - {name: preferred-serving-scope, in: query, schema: {type: string}}
        - name: preferred-collocated-nf-types
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {type: string}}
        - {name: preferred-pgw-ind, in: query, schema: {type: boolean}}
        - {name: preferred-up-positioning-ind, in: query, schema: {type: boolean, enum: [true]}}
        - name: preferred-operator-config-capabilities
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {type: string}}
        - name: preferred-upf-packet-inspection-func
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 1, items: {type: string}}
        - name: preferred-api-versions
          in: query
          content: {application/json: {schema: {type: object, minProperties: 1, additionalProperties: {type: string}}}}
        - name: preferred-features
          in: query
          content: {application/json: {schema: {type: object, minProperties: 1, additionalProperties: {$ref: "CommonData.yaml#/components/schemas/SupportedFeatures"}}}}
        - name: preferred-analytics-delays
          in: query
          content: {application/json: {schema: {type: object, minProperties: 1, additionalProperties: {$ref: "CommonData.yaml#/components/schemas/DurationSec"}}}}
        - name: preferred-vendor-specific-nf-features
          in: query
          content: {application/json: {schema: {$ref: "Nnrf_Profile.yaml#/components/schemas/VendorSpecificFeatures"}}}
        - name: preferred-vendor-specific-features
          in: query
          content: {application/json: {schema: {type: object, minProperties: 1, additionalProperties: {$ref: "Nnrf_Profile.yaml#/components/schemas/VendorSpecificFeatures"}}}}
        - name: preferences-precedence
          in: query
          explode: false
          style: form
          schema: {type: array, minItems: 2, items: {type: string}}
        # What the result holds
        - {name: complete-profile, in: query, schema: {type: boolean, enum: [true]}}
        - {name: complete-search-result, in: query, schema: {type: boolean, enum: [true]}}
        # Order and size of the result
        - {name: preferred-locality, in: query, schema: {type: string}}
        - name: ext-preferred-locality
          in: query
          content:
            application/json:
              schema: {$ref: "Nnrf_Profile.yaml#/components/schemas/PreferredLocalities"}
        - {name: limit, in: query, schema: {type: integer, minimum: 1}}
        - {name: max-payload-size, in: query, description: Kilo-octets; 124 if absent., schema: {type: integer, maximum: 2000}}
        - {name: max-payload-size-ext, in: query, description: The same without a bound., schema: {type: integer}}
        - {name: If-None-Match, in: header, description: The entity tag of a cached result., schema: {type: string}}
      responses:
        "200":
          description: The matches, best first. There may be none.
          headers:
            Cache-Control: {description: "`max-age` equals `validityPeriod`.", schema: {type: string}}
            ETag: {schema: {type: string}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/SearchResult"}
        "304": {description: The cached result still holds.}
        "307": {$ref: "CommonData.yaml#/components/responses/Redirect"}
        "308": {$ref: "CommonData.yaml#/components/responses/Redirect"}
        "400": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "401": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "403": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "404": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "406": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "429": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "500": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "503": {$ref: "CommonData.yaml#/components/responses/Problem"}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}

  /searches/{searchId}:
    get:
      operationId: get_stored_search
      summary: Read the result of an earlier search
      tags: [Stored searches]
      parameters:
        - {name: searchId, in: path, required: true, schema: {type: string}}
      responses:
        "200":
          description: The NFs as they were at the time of the search.
          headers:
            Cache-Control: {description: "`max-age` is the time that the result has left.", schema: {type: string}}
            ETag: {schema: {type: string}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/StoredSearchResult"}
        "304": {description: The cached result still holds.}
        "307": {$ref: "CommonData.yaml#/components/responses/Redirect"}
        "308": {$ref: "CommonData.yaml#/components/responses/Redirect"}
        "400": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "401": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "403": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "404": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "406": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "429": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "500": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "503": {$ref: "CommonData.yaml#/components/responses/Problem"}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}

  /searches/{searchId}/complete:
    get:
      operationId: get_complete_search
      summary: Read all matches of a search whose result was cut short
      tags: [Stored searches]
      parameters:
        - {name: searchId, in: path, required: true, schema: {type: string}}
      responses:
        "200":
          description: The NFs as they were at the time of the search.
          headers:
            Cache-Control: {description: "`max-age` is the time that the result has left.", schema: {type: string}}
            ETag: {schema: {type: string}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/StoredSearchResult"}
        "304": {description: The cached result still holds.}
        "307": {$ref: "CommonData.yaml#/components/responses/Redirect"}
        "308": {$ref: "CommonData.yaml#/components/responses/Redirect"}
        "400": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "401": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "403": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "404": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "406": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "429": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "500": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "503": {$ref: "CommonData.yaml#/components/responses/Problem"}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}

  /scp-domain-routing-info:
    get:
      operationId: get_scp_domain_routing
      summary: Learn which SCP domains are connected
      tags: [SCP domain routing]
      parameters:
        - {name: local, in: query, description: Only what the SCPs of this NRF make known., schema: {type: boolean}}
      responses:
        "200":
          description: Each domain with those that share an SCP with it.
          headers:
            ETag: {schema: {type: string}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ScpDomainRoutingInformation"}
        "304": {description: The cached result still holds.}
        "307": {$ref: "CommonData.yaml#/components/responses/Redirect"}
        "308": {$ref: "CommonData.yaml#/components/responses/Redirect"}
        "400": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "401": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "403": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "404": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "406": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "429": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "500": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "503": {$ref: "CommonData.yaml#/components/responses/Problem"}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}

  /scp-domain-routing-info-subs:
    post:
      operationId: subscribe_to_scp_domain_routing
      summary: Be told when the connections between SCP domains change
      tags: [SCP domain routing]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ScpDomainRoutingInfoSubscription"}
            example: {callbackUri: "http://127.0.0.1:9000/notify"}
      responses:
        "201":
          description: The subscription, with the time that was granted.
          headers:
            Location: {required: true, schema: {type: string}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ScpDomainRoutingInfoSubscription"}
        "400": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "401": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "403": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "411": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "413": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "415": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "429": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "500": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "503": {$ref: "CommonData.yaml#/components/responses/Problem"}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}
      callbacks:
        onScpDomainRoutingInformationChange:
          "{$request.body#/callbackUri}":
            post:
              requestBody:
                required: true
                content:
                  application/json:
                    schema: {$ref: "#/components/schemas/ScpDomainRoutingInfoNotification"}
              responses:
                "204": {description: Received.}
                default: {$ref: "CommonData.yaml#/components/responses/Problem"}

  /scp-domain-routing-info-subs/{subscriptionID}:
    delete:
      operationId: unsubscribe_from_scp_domain_routing
      summary: End such a subscription
      tags: [SCP domain routing]
      parameters:
        - {name: subscriptionID, in: path, required: true, schema: {type: string}}
      responses:
        "204": {description: It has ended.}
        "400": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "401": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "403": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "404": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "429": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "500": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "503": {$ref: "CommonData.yaml#/components/responses/Problem"}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}

components:
  schemas:
    SearchResult:
      type: object
      required: [validityPeriod, nfInstances]
      properties:
        validityPeriod: {type: integer, description: Seconds for which the result may be cached.}
        nfInstances: {type: array, items: {$ref: "Nnrf_Profile.yaml#/components/schemas/NFProfile"}}
        completeNfInstances: {$ref: "#/components/schemas/CompleteProfiles"}
        searchId: {type: string, description: Names the stored search if some matches were left out.}
        searchResultInfo: {$ref: "#/components/schemas/SearchResultInfo"}
        numNfInstComplete: {$ref: "CommonData.yaml#/components/schemas/Uint32"}
        preferredSearch: {$ref: "#/components/schemas/PreferredSearch"}
        alteredPriorityInd: {type: boolean, description: NFs that fit the preferences less were demoted.}
        ignoredQueryParams: {type: array, minItems: 1, items: {type: string}}
        nrfSupportedFeatures: {$ref: "CommonData.yaml#/components/schemas/SupportedFeatures"}
    PreferredSearch:
      type: object
      properties:
        preferredLocalityMatchInd: {type: boolean, description: Some NF is in a preferred locality.}
        otherLocalityInd: {type: boolean, description: Some NF is not.}
        preferredApiVersionsMatchInd: {type: boolean, description: Some NF has the preferred versions.}
        otherApiVersionsInd: {type: boolean, description: Some NF has not.}
        preferredFeaturesMatchInd: {type: boolean, description: Some NF has the preferred features.}
        noPreferredFeaturesInd: {type: boolean, description: Some NF has not.}
        # Each of these is true if every NF of the result fits its preference.
        preferredTaiMatchInd: {type: boolean}
        preferredFullPlmnMatchInd: {type: boolean}
        preferredPgwMatchInd: {type: boolean}
        preferredCollocatedNfTypeInd: {type: boolean}
        preferredAnalyticsDelaysInd: {type: boolean}
        preferredVendorSpecificFeaturesInd: {type: boolean}
        preferredOpConfigCapInd: {type: boolean}
        preferredUpfPacketInspectionMatchInd: {type: boolean}
    SearchResultInfo:
      type: object
      properties:
        unsatisfiedTaiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
    CompleteProfiles:
      description: Profiles that keep their access lists.
      type: array
      minItems: 1
      items: {$ref: "Nnrf_Profile.yaml#/components/schemas/NFProfile"}
    StoredSearchResult:
      type: object
      required: [nfInstances]
      properties:
        nfInstances: {type: array, items: {$ref: "Nnrf_Profile.yaml#/components/schemas/NFProfile"}}
        completeNfInstances: {$ref: "#/components/schemas/CompleteProfiles"}

    # Values of query parameters
    NfServiceInstance:
      type: object
      oneOf: [{required: [nfInstanceId]}, {required: [nfServiceSetId]}]
      properties:
        serviceInstanceId: {type: string}
        nfInstanceId: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}
        nfServiceSetId: {$ref: "CommonData.yaml#/components/schemas/NfServiceSetId"}
    AfData:
      type: object
      required: [afEvents]
      properties:
        afEvents: {type: array, minItems: 1, items: {type: string}}
        taiList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/Tais"}
        taiRangeList: {$ref: "Nnrf_Ranges.yaml#/components/schemas/TaiRanges"}
    ComplexQuery:
      description: All units have to hold in `cnfUnits`, and one in `dnfUnits` (TS 29.571 clause 5.2.4.10).
      type: object
      oneOf: [{required: [cnfUnits]}, {required: [dnfUnits]}]
      properties:
        cnfUnits: {type: array, minItems: 1, items: {$ref: "#/components/schemas/CnfUnit"}}
        dnfUnits: {type: array, minItems: 1, items: {$ref: "#/components/schemas/DnfUnit"}}
    CnfUnit:
      description: One of the atoms has to hold.
      type: object
      required: [cnfUnit]
      properties:
        cnfUnit: {type: array, minItems: 1, items: {$ref: "#/components/schemas/Atom"}}
    DnfUnit:
      description: All of the atoms have to hold.
      type: object
      required: [dnfUnit]
      properties:
        dnfUnit: {type: array, minItems: 1, items: {$ref: "#/components/schemas/Atom"}}
    Atom:
      type: object
      required: [attr, value]
      properties:
        attr: {type: string, description: The name of a query parameter that filters.}
        value: {description: "Its value, as JSON.", additionalProperties: true}
        negative: {type: boolean}

    # SCP domain routing
    ScpDomainRoutingInformation:
      type: object
      required: [scpDomainList]
      properties:
        scpDomainList: {type: object, additionalProperties: {$ref: "#/components/schemas/ScpDomainConnectivity"}}
    ScpDomainConnectivity:
      type: object
      required: [connectedScpDomainList]
      properties:
        connectedScpDomainList: {type: array, items: {type: string}}
    ScpDomainRoutingInfoSubscription:
      type: object
      required: [callbackUri]
      properties:
        callbackUri: {$ref: "CommonData.yaml#/components/schemas/Uri"}
        validityTime: {$ref: "CommonData.yaml#/components/schemas/DateTime"}
        reqInstanceId: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}
        localInd: {type: boolean}
    ScpDomainRoutingInfoNotification:
      type: object
      required: [routingInfo]
      properties:
        routingInfo: {$ref: "#/components/schemas/ScpDomainRoutingInformation"}
        localInd: {type: boolean}
