openapi: 3.0.3
info:
  title: Nnrf_AccessToken
  version: 1.0.0
  description: OAuth 2.0 access tokens for NFs (TS 29.510 clause 6.3) and for the applications of T8.
servers:
  - url: /oauth2

paths:
  /token:
    post:
      operationId: request_token
      summary: Asks for an access token by the client credentials grant
      description: >
        An NF describes itself and its target. An SCS/AS sends its id and secret instead, by HTTP Basic
        or in the form. Structured values are JSON texts.
      security: [{}, {scsAs: []}]
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              anyOf:
                - $ref: "#/components/schemas/AccessTokenReq"
                - $ref: "#/components/schemas/ScsAsTokenReq"
            example:
              grant_type: client_credentials
              nfInstanceId: 6f1c2a54-93d7-4b0e-8a35-0c7de2b41f68
              nfType: AMF
              targetNfType: NRF
              scope: nnrf-nfm
      responses:
        "200":
          description: The token.
          content: {application/json: {schema: {$ref: "#/components/schemas/AccessTokenRsp"}}}
        "400": {$ref: "#/components/responses/Denied"}
        "401": {$ref: "#/components/responses/Denied"}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}

  /retrieve-key:
    post:
      operationId: retrieve_key
      summary: Gives the public key that the header of a token names
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/RetrieveKeyReq"}
      responses:
        "200":
          description: The key.
          content: {application/json: {schema: {$ref: "#/components/schemas/RetrieveKeyRsp"}}}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}

  /keys:
    get:
      operationId: read_keys
      summary: Gives the public key that verifies our tokens
      description: Not part of the standard. Many JWT libraries read this form.
      responses:
        "200":
          description: A JSON Web Key Set.
          content: {application/json: {schema: {type: object}}}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}

components:
  securitySchemes:
    scsAs: {type: http, scheme: basic}

  responses:
    Denied:
      description: No token.
      content: {application/json: {schema: {$ref: "#/components/schemas/AccessTokenErr"}}}

  schemas:
    Scope: {type: string, pattern: "^[a-zA-Z0-9_:-]+( [a-zA-Z0-9_:-]+)*$"}

    RetrieveKeyReq:
      type: object
      required: [issuer, headerParameters]
      properties:
        issuer: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}
        headerParameters:
          description: Members of the token's header, such as `kid` and `alg`.
          type: object
          minProperties: 1
          additionalProperties: {type: string}
    RetrieveKeyRsp:
      type: object
      properties:
        rawPubKey: {type: string, format: byte, description: A SubjectPublicKeyInfo in DER.}

    AccessTokenReq:
      type: object
      required: [grant_type, nfInstanceId, scope]
      properties:
        grant_type: {type: string, enum: [client_credentials]}
        scope: {$ref: "#/components/schemas/Scope"}
        nfInstanceId: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}
        nfType: {type: string}
        requesterFqdn: {type: string}
        requesterPlmn: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}
        requesterPlmnList: {type: array, minItems: 2, items: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}}
        requesterSnpnList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/PlmnIdNid"}}
        requesterSnssaiList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Snssai"}}
        sourceNfInstanceId: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}
        analyticsIds: {type: array, minItems: 1, items: {type: string}}
        hnrfAccessTokenUri: {$ref: "CommonData.yaml#/components/schemas/Uri"}
        targetNfType: {type: string}
        targetNfInstanceId: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}
        targetNfSetId: {type: string}
        targetNfServiceSetId: {type: string}
        targetNsiList: {type: array, minItems: 1, items: {type: string}}
        targetPlmn: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}
        targetSnpn: {$ref: "CommonData.yaml#/components/schemas/PlmnIdNid"}
        targetSnssaiList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Snssai"}}

    ScsAsTokenReq:
      type: object
      required: [grant_type]
      properties:
        grant_type: {type: string, enum: [client_credentials]}
        scope: {$ref: "#/components/schemas/Scope"}
        client_id: {type: string}
        client_secret: {type: string}

    AccessTokenRsp:
      type: object
      required: [access_token, token_type]
      properties:
        access_token:
          type: string
          description: A signed JWT.
          x-claims: {$ref: "#/components/schemas/AccessTokenClaims"}
        token_type: {type: string, enum: [Bearer]}
        expires_in: {type: integer}
        scope: {$ref: "#/components/schemas/Scope"}

    AccessTokenClaims:
      description: The payload of a token (clause 6.3.5.2.4).
      allOf:
        - $ref: "#/components/schemas/GrantedClaims"
        - type: object
          required: [iss, exp]
          properties:
            iss: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}
            exp: {type: integer, description: Seconds since the epoch.}

    GrantedClaims:
      description: The claims that say who may do what.
      type: object
      required: [sub, aud, scope]
      properties:
        sub: {type: string, description: The id of the consumer NF or of the SCS/AS.}
        client_id: {type: string, description: Only in the token of an SCS/AS.}
        aud:
          description: The type of the producers, or their ids.
          anyOf:
            - {type: string}
            - {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}}
        scope: {$ref: "#/components/schemas/Scope"}
        consumerPlmnId: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}
        consumerSnpnId: {$ref: "CommonData.yaml#/components/schemas/PlmnIdNid"}
        analyticsIdList: {type: array, minItems: 1, items: {type: string}}
        producerPlmnId: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}
        producerSnpnId: {$ref: "CommonData.yaml#/components/schemas/PlmnIdNid"}
        producerSnssaiList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Snssai"}}
        producerNsiList: {type: array, minItems: 1, items: {type: string}}
        producerNfSetId: {type: string}
        producerNfServiceSetId: {type: string}
        sourceNfInstanceId: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}

    AccessTokenErr:
      type: object
      required: [error]
      properties:
        error:
          type: string
          enum: [invalid_request, invalid_client, invalid_grant, unauthorized_client, unsupported_grant_type, invalid_scope]
        error_description: {type: string}
