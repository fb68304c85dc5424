openapi: 3.0.3
info:
  title: Nnrf_Bootstrapping
  version: 1.0.0
  description: Tells an NF where the services of the NRF are (TS 29.510 clause 6.4).
servers:
  - url: /

paths:
  /bootstrapping:
    get:
      operationId: get_bootstrapping_info
      summary: Learn the NRF's links, features and need for tokens
      responses:
        "200":
          description: The links.
          headers:
            Cache-Control: {schema: {type: string}}
            ETag: {schema: {type: string}}
          content:
            application/3gppHal+json:
              schema: {$ref: "#/components/schemas/BootstrappingInfo"}
        "304": {description: The tag in `If-None-Match` still holds.}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}

components:
  schemas:
    BootstrappingInfo:
      type: object
      required: [_links]
      properties:
        status: {type: string, description: "`OPERATIVE` or `NON_OPERATIVE`."}
        _links:
          description: By relation, which is `self`, `manage`, `subscribe`, `discover` or `authorize`.
          type: object
          minProperties: 1
          additionalProperties: {$ref: "#/components/schemas/Link"}
        nrfFeatures:
          description: By the name of the service.
          type: object
          minProperties: 1
          additionalProperties: {$ref: "CommonData.yaml#/components/schemas/SupportedFeatures"}
        oauth2Required: {type: object, minProperties: 1, additionalProperties: {type: boolean}}
        nrfInstanceId: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}
    Link:
      type: object
      properties:
        href: {$ref: "CommonData.yaml#/components/schemas/Uri"}
