openapi: 3.0.3
info:
  title: ReportingNetworkStatus
  version: "1"
  description: >
    An application learns how congested an area is, once or whenever that changes
    (TS 29.122 clauses 4.4.8 and 5.9).
servers:
  - url: "{apiRoot}/3gpp-net-stat-report/v1"
    variables: {apiRoot: {default: "http://127.0.0.1:8000"}}
paths:
  /{scsAsId}/subscriptions:
    parameters:
      - $ref: "T8CommonData.yaml#/components/parameters/ScsAsId"
    get:
      operationId: list_subscriptions
      summary: List the client's subscriptions
      responses:
        "200":
          description: The active subscriptions, possibly none.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/NetworkStatusReportingSubscription"}}
        "307": {$ref: "T8CommonData.yaml#/components/responses/Redirect"}
        "308": {$ref: "T8CommonData.yaml#/components/responses/Redirect"}
        "400": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "401": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "403": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "404": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "406": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "429": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "500": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "503": {$ref: "CommonData.yaml#/components/responses/Problem"}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}
    post:
      operationId: create_subscription
      summary: Ask for the status of an area
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NetworkStatusReportingSubscription"}
            example:
              locationArea: {cellIds: ["00101000000001"]}
              thresholdValues: [10, 20]
              timeDuration: "2099-01-01T00:00:00Z"
              notificationDestination: http://127.0.0.1:9000/notify
              supportedFeatures: "4"
      responses:
        "201":
          description: The subscription. The status follows in a notification.
          headers:
            Location: {required: true, schema: {type: string}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NetworkStatusReportingSubscription"}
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
      callbacks:
        notificationDestination:
          "{$request.body#/notificationDestination}":
            post:
              operationId: notify
              summary: The status of the area
              requestBody:
                required: true
                content:
                  application/json:
                    schema: {$ref: "#/components/schemas/NetworkStatusReportingNotification"}
              responses:
                "204": {description: Received.}
                "307": {$ref: "T8CommonData.yaml#/components/responses/Redirect"}
                "308": {$ref: "T8CommonData.yaml#/components/responses/Redirect"}
                default: {$ref: "CommonData.yaml#/components/responses/Problem"}
  /{scsAsId}/subscriptions/{subscriptionId}:
    parameters:
      - $ref: "T8CommonData.yaml#/components/parameters/ScsAsId"
      - $ref: "T8CommonData.yaml#/components/parameters/SubscriptionId"
    get:
      operationId: read_subscription
      summary: Read a subscription
      responses:
        "200":
          description: The subscription.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NetworkStatusReportingSubscription"}
        "307": {$ref: "T8CommonData.yaml#/components/responses/Redirect"}
        "308": {$ref: "T8CommonData.yaml#/components/responses/Redirect"}
        "400": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "401": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "403": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "404": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "406": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "429": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "500": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "503": {$ref: "CommonData.yaml#/components/responses/Problem"}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}
    put:
      operationId: replace_subscription
      summary: Replace a continuous subscription
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NetworkStatusReportingSubscription"}
            example:
              locationArea: {cellIds: ["00101000000001", "00101000000002"]}
              thresholdTypes: [HIGH]
              timeDuration: "2099-01-01T00:00:00Z"
              notificationDestination: http://127.0.0.1:9000/notify
              supportedFeatures: "4"
      responses:
        "200":
          description: The subscription as applied.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NetworkStatusReportingSubscription"}
        "204": {description: Replaced.}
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
    patch:
      operationId: modify_subscription
      summary: Change part of a continuous subscription (feature 3)
      requestBody:
        required: true
        content:
          application/merge-patch+json:
            schema: {$ref: "#/components/schemas/NetStatusRepSubsPatch"}
            example: {thresholdValues: [5]}
      responses:
        "200":
          description: The subscription as applied.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NetworkStatusReportingSubscription"}
        "204": {description: Changed.}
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
    delete:
      operationId: delete_subscription
      summary: Stop reporting
      responses:
        "204": {description: Deleted.}
        "307": {$ref: "T8CommonData.yaml#/components/responses/Redirect"}
        "308": {$ref: "T8CommonData.yaml#/components/responses/Redirect"}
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
    NetworkStatusReportingSubscription:
      description: With `timeDuration`, reporting goes on until that time. Without it there is one report.
      type: object
      required: [locationArea, notificationDestination]
      not: {required: [thresholdValues, thresholdTypes]}
      properties:
        self: {type: string, description: The subscription's URI. The SCEF sets it.}
        supportedFeatures: {$ref: "CommonData.yaml#/components/schemas/SupportedFeatures"}
        locationArea: {$ref: "Location.yaml#/components/schemas/LocationArea"}
        thresholdValues: {type: array, minItems: 1, items: {$ref: "#/components/schemas/CongestionValue"}}
        thresholdTypes: {type: array, minItems: 1, items: {$ref: "#/components/schemas/CongestionType"}}
        timeDuration: {$ref: "CommonData.yaml#/components/schemas/DateTime"}
        notificationDestination: {type: string}
        requestTestNotification: {type: boolean, description: Needs feature 2.}
        websockNotifConfig: {$ref: "T8CommonData.yaml#/components/schemas/WebsockNotifConfig"}
    NetStatusRepSubsPatch:
      description: One kind of threshold displaces the other. A null `timeDuration` asks for one last report.
      type: object
      not: {required: [thresholdValues, thresholdTypes]}
      properties:
        locationArea: {$ref: "Location.yaml#/components/schemas/LocationArea"}
        thresholdValues: {type: array, minItems: 1, items: {$ref: "#/components/schemas/CongestionValue"}}
        thresholdTypes: {type: array, minItems: 1, items: {$ref: "#/components/schemas/CongestionType"}}
        timeDuration: {type: string, format: date-time, nullable: true}
        notificationDestination: {type: string}
    NetworkStatusReportingNotification:
      type: object
      required: [subscription]
      not: {required: [nsiValue, nsiType]}
      properties:
        subscription: {type: string, description: The subscription's URI.}
        nsiValue: {$ref: "#/components/schemas/CongestionValue"}
        nsiType: {$ref: "#/components/schemas/CongestionType"}
    CongestionValue: {type: integer, minimum: 0, maximum: 31, description: 0 is none and 31 the heaviest.}
    CongestionType:
      anyOf: [{type: string, enum: [LOW, MEDIUM, HIGH]}, {type: string}]
