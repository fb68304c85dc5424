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
        An NF has to pass every filter. Parameters not listed here are ignored and named in
        `ignoredQueryParams`, except `complex-query`, which is refused.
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

components:
  schemas:
    SearchResult:
      type: object
      required: [validityPeriod, nfInstances]
      properties:
        validityPeriod: {type: integer, description: Seconds for which the result may be cached.}
        nfInstances: {type: array, items: {$ref: "Nnrf_Profile.yaml#/components/schemas/NFProfile"}}
        numNfInstComplete: {$ref: "CommonData.yaml#/components/schemas/Uint32"}
        preferredSearch: {$ref: "#/components/schemas/PreferredSearch"}
        alteredPriorityInd: {type: boolean, description: NFs outside the preferred locality were demoted.}
        ignoredQueryParams: {type: array, minItems: 1, items: {type: string}}
        nrfSupportedFeatures: {$ref: "CommonData.yaml#/components/schemas/SupportedFeatures"}
    PreferredSearch:
      type: object
      properties:
        preferredLocalityMatchInd: {type: boolean, description: Some NF is in a preferred locality.}
        otherLocalityInd: {type: boolean, description: Some NF is not.}
