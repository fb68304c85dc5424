openapi: 3.0.3
info:
  title: T8 common data
  version: "1"
  description: What the T8 APIs share (TS 29.122 clause 5.2.1). This document has no operations.
paths: {}
components:
  parameters:
    ScsAsId:
      name: scsAsId
      in: path
      required: true
      description: The client. Each one sees only its own subscriptions.
      schema: {type: string}
      example: af-1
    SubscriptionId:
      name: subscriptionId
      in: path
      required: true
      description: The last segment of the `Location` that creation returned.
      schema: {type: string}
      example: "1"
  responses:
    Redirect:
      description: Repeat the request at `Location`. T8 redirects have no body.
      headers:
        Location: {required: true, schema: {type: string}}
  schemas:
    ExternalId: {type: string, description: "A UE, as `local@domain`."}
    ExternalGroupId: {type: string, description: "A group of UEs, as `local@domain`."}
    Msisdn: {type: string, description: "A UE's telephone number, digits only."}
    Seconds: {type: integer, minimum: 0}
    T8PlmnId:
      description: T8's form of a PLMN id, whose codes have no pattern.
      type: object
      required: [mcc, mnc]
      properties:
        mcc: {type: string}
        mnc: {type: string}
    TimeWindow:
      type: object
      required: [startTime, stopTime]
      properties:
        startTime: {$ref: "CommonData.yaml#/components/schemas/DateTime"}
        stopTime: {$ref: "CommonData.yaml#/components/schemas/DateTime"}
    WebsockNotifConfig:
      description: Delivery over a WebSocket that the client opens (clause 5.2.5.4).
      type: object
      properties:
        requestWebsocketUri: {type: boolean, description: The client sets this to ask for a URI.}
        websocketUri: {type: string, description: Where to connect. Only the SCEF sets it.}
    TestNotification:
      description: Sent on request, to show that notifications get through (clause 5.2.5.3).
      type: object
      required: [subscription]
      properties:
        subscription: {type: string}
    ConfigResult:
      description: Members of a group that could not be configured, and why.
      type: object
      required: [resultReason]
      oneOf: [{required: [externalIds]}, {required: [msisdns]}]
      properties:
        resultReason:
          anyOf: [{type: string, enum: [ROAMING_NOT_ALLOWED, OTHER_REASON]}, {type: string}]
        externalIds: {type: array, minItems: 1, items: {$ref: "#/components/schemas/ExternalId"}}
        msisdns: {type: array, minItems: 1, items: {$ref: "#/components/schemas/Msisdn"}}
