openapi: 3.0.3
info:
  title: ECRControl
  version: "1"
  description: >
    An application reads or sets the networks in which a UE may use enhanced coverage
    (TS 29.122 clauses 4.4.11 and 5.12).
servers:
  - url: "{apiRoot}/3gpp-ecr-control/v1"
    variables: {apiRoot: {default: "http://127.0.0.1:8000"}}
paths:
  /query:
    post:
      operationId: query
      summary: Read a UE's enhanced coverage restriction
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ECRControl"}
            example: {externalId: ue1@example.com, scsAsId: af-1, supportedFeatures: "1"}
      responses:
        "200":
          description: The current setting.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ECRData"}
        "307": {$ref: "T8CommonData.yaml#/components/responses/Redirect"}
        "308": {$ref: "T8CommonData.yaml#/components/responses/Redirect"}
        "400": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "401": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "403": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "404": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "411": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "413": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "415": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "429": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "500": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "503": {$ref: "CommonData.yaml#/components/responses/Problem"}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}
  /configure:
    post:
      operationId: configure
      summary: Set a UE's enhanced coverage restriction
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ECRControl"}
            example:
              externalId: ue1@example.com
              scsAsId: af-1
              restrictedPlmnIds: [{mcc: "001", mnc: "02"}]
              supportedFeatures: "1"
      responses:
        "200":
          description: The setting that now holds.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ECRData"}
        "307": {$ref: "T8CommonData.yaml#/components/responses/Redirect"}
        "308": {$ref: "T8CommonData.yaml#/components/responses/Redirect"}
        "400": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "401": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "403": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "404": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "411": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "413": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "415": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "429": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "500": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "503": {$ref: "CommonData.yaml#/components/responses/Problem"}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}
components:
  schemas:
    ECRControl:
      description: A query names the UE. A configure also has a setting, whose lists are complete.
      type: object
      required: [supportedFeatures]
      anyOf: [{required: [externalId]}, {required: [msisdn]}]
      allOf: [{not: {required: [externalId, msisdn]}}]
      not: {required: [restrictedPlmnIds, allowedPlmnIds]}
      properties:
        supportedFeatures: {$ref: "CommonData.yaml#/components/schemas/SupportedFeatures"}
        scsAsId: {type: string}
        mtcProviderId: {type: string}
        externalId: {$ref: "T8CommonData.yaml#/components/schemas/ExternalId"}
        msisdn: {$ref: "T8CommonData.yaml#/components/schemas/Msisdn"}
        allowedPlmnIds: {type: array, items: {$ref: "T8CommonData.yaml#/components/schemas/T8PlmnId"}}
        restrictedPlmnIds: {type: array, items: {$ref: "T8CommonData.yaml#/components/schemas/T8PlmnId"}}
        ecrDataWbs: {type: array, items: {$ref: "#/components/schemas/PlmnEcRestrictionDataWb"}, description: Needs feature 1.}
    ECRData:
      type: object
      required: [supportedFeatures]
      not: {required: [restrictedPlmnIds, allowedPlmnIds]}
      properties:
        supportedFeatures: {$ref: "CommonData.yaml#/components/schemas/SupportedFeatures"}
        visitedPlmnId: {$ref: "T8CommonData.yaml#/components/schemas/T8PlmnId"}
        allowedPlmnIds: {type: array, items: {$ref: "T8CommonData.yaml#/components/schemas/T8PlmnId"}}
        restrictedPlmnIds: {type: array, items: {$ref: "T8CommonData.yaml#/components/schemas/T8PlmnId"}}
        ecrDataWbs: {type: array, items: {$ref: "#/components/schemas/PlmnEcRestrictionDataWb"}}
    PlmnEcRestrictionDataWb:
      description: The 5G wideband coverage modes that are barred in one PLMN.
      type: object
      required: [plmnId]
      properties:
        plmnId: {$ref: "T8CommonData.yaml#/components/schemas/T8PlmnId"}
        plmnEcrDataWb: {$ref: "#/components/schemas/EcRestrictionDataWb"}
    EcRestrictionDataWb:
      type: object
      anyOf: [{required: [ecModeARestricted]}, {required: [ecModeBRestricted]}]
      properties:
        ecModeARestricted: {type: boolean}
        ecModeBRestricted: {type: boolean}
