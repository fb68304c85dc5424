openapi: 3.0.3
info:
  title: Nnwdaf_EventsSubscription
  version: 1.3.0
  description: >-
    Subscribe to network analytics, and move subscriptions between NWDAFs (TS 29.520 clause 5.1).
servers:
  - url: "{apiRoot}/nnwdaf-eventssubscription/v1"
    variables: {apiRoot: {default: "http://127.0.0.1:8000"}}

paths:
  /subscriptions:
    post:
      operationId: create_subscription
      summary: Subscribe to analytics
      tags: [Subscriptions]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NnwdafEventsSubscription"}
            example:
              notificationURI: http://127.0.0.1:9000/notify
              supportedFeatures: "640"
              evtReq: {notifMethod: PERIODIC, repPeriod: 10, immRep: true}
              eventSubscriptions:
                - {event: SLICE_LOAD_LEVEL, snssaia: [{sst: 1}]}
                - {event: NF_LOAD, tgtUe: {anyUe: true}}
      responses:
        "201":
          description: Subscribed. `failEventReports` lists the events that were left out.
          headers:
            Location: {required: true, schema: {type: string}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NnwdafEventsSubscription"}
        "400": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "401": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "403": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "404": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "411": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "413": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "415": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "429": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "500": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "502": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "503": {$ref: "CommonData.yaml#/components/responses/Problem"}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}
      callbacks:
        myNotification:
          "{$request.body#/notificationURI}":
            post:
              operationId: notify
              summary: Analytics, or the news that the subscription has moved
              requestBody:
                required: true
                content:
                  application/json:
                    schema: {type: array, minItems: 1, items: {$ref: "#/components/schemas/NnwdafEventsSubscriptionNotification"}}
              responses:
                "204": {description: Received.}
                "307": {$ref: "CommonData.yaml#/components/responses/Redirect"}
                "308": {$ref: "CommonData.yaml#/components/responses/Redirect"}
                "400": {$ref: "CommonData.yaml#/components/responses/Problem"}
                "401": {$ref: "CommonData.yaml#/components/responses/Problem"}
                "403": {$ref: "CommonData.yaml#/components/responses/Problem"}
                "404": {$ref: "CommonData.yaml#/components/responses/Problem"}
                "411": {$ref: "CommonData.yaml#/components/responses/Problem"}
                "413": {$ref: "CommonData.yaml#/components/responses/Problem"}
                "415": {$ref: "CommonData.yaml#/components/responses/Problem"}
                "429": {$ref: "CommonData.yaml#/components/responses/Problem"}
                "500": {$ref: "CommonData.yaml#/components/responses/Problem"}
                "502": {$ref: "CommonData.yaml#/components/responses/Problem"}
                "503": {$ref: "CommonData.yaml#/components/responses/Problem"}
                default: {$ref: "CommonData.yaml#/components/responses/Problem"}

  /subscriptions/{subscriptionId}:
    parameters:
      - name: subscriptionId
        in: path
        required: true
        description: The last segment of the `Location` that the subscription was given.
        schema: {type: string}
        example: 0f6b2c1d9a8e4b7c8d3e5f4a6b7c8d9e
    put:
      operationId: replace_subscription
      summary: Replace a subscription, mute it, or retrieve what was stored while it was muted
      tags: [Subscriptions]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NnwdafEventsSubscription"}
            example:
              notificationURI: http://127.0.0.1:9000/notify
              eventSubscriptions:
                - {event: SLICE_LOAD_LEVEL, anySlice: true, loadLevelThreshold: 50}
      responses:
        "200":
          description: Replaced.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NnwdafEventsSubscription"}
        "204": {description: Replaced.}
        "307": {$ref: "CommonData.yaml#/components/responses/Redirect"}
        "308": {$ref: "CommonData.yaml#/components/responses/Redirect"}
        "400": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "401": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "403": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "404": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "411": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "413": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "415": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "429": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "500": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "501": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "502": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "503": {$ref: "CommonData.yaml#/components/responses/Problem"}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}
    delete:
      operationId: delete_subscription
      summary: Unsubscribe
      tags: [Subscriptions]
      responses:
        "204": {description: Deleted.}
        "307": {$ref: "CommonData.yaml#/components/responses/Redirect"}
        "308": {$ref: "CommonData.yaml#/components/responses/Redirect"}
        "400": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "401": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "403": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "404": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "429": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "500": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "501": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "502": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "503": {$ref: "CommonData.yaml#/components/responses/Problem"}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}

  /transfers:
    post:
      operationId: create_transfer
      summary: Take subscriptions over from another NWDAF, or prepare to
      tags: [Transfers]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/AnalyticsSubscriptionsTransfer"}
            example:
              subsTransInfos:
                - transReqType: PREPARE
                  consumerId: 5a1f0c3e-7b2d-4e8f-9a6c-1d2e3f4a5b6c
                  contextId: {subscriptionId: at-the-source, nfAnaCtxts: [SLICE_LOAD_LEVEL]}
                  nwdafEvSub:
                    notificationURI: http://127.0.0.1:9000/notify
                    supportedFeatures: "600"
                    evtReq: {notifMethod: PERIODIC, repPeriod: 10}
                    eventSubscriptions: [{event: SLICE_LOAD_LEVEL, anySlice: true}]
      responses:
        "201":
          description: Prepared, or taken over without the events in `failTransEventReports`.
          headers:
            Location: {required: true, schema: {type: string}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/AnalyticsSubscriptionsTransfer"}
        "204": {description: Taken over.}
        "400": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "401": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "403": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "404": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "411": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "413": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "415": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "429": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "500": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "502": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "503": {$ref: "CommonData.yaml#/components/responses/Problem"}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}

  /transfers/{transferId}:
    parameters:
      - name: transferId
        in: path
        required: true
        description: The last segment of the `Location` that the transfer was given.
        schema: {type: string}
        example: 7c1e5d2b3a4f4c6d9e8f0a1b2c3d4e5f
    put:
      operationId: replace_transfer
      summary: Update a prepared transfer, or carry it out
      tags: [Transfers]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/AnalyticsSubscriptionsTransfer"}
            example:
              subsTransInfos:
                - transReqType: PREPARE
                  consumerId: 5a1f0c3e-7b2d-4e8f-9a6c-1d2e3f4a5b6c
                  contextId: {subscriptionId: at-the-source, nfAnaCtxts: [SLICE_LOAD_LEVEL]}
                  nwdafEvSub:
                    notificationURI: http://127.0.0.1:9000/notify
                    supportedFeatures: "600"
                    evtReq: {notifMethod: PERIODIC, repPeriod: 30}
                    eventSubscriptions: [{event: SLICE_LOAD_LEVEL, anySlice: true}]
      responses:
        "200":
          description: Done. The published dialect answers so only if some events were refused.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/AnalyticsSubscriptionsTransfer"}
        "204": {description: "Done, in the published dialect."}
        "307": {$ref: "CommonData.yaml#/components/responses/Redirect"}
        "308": {$ref: "CommonData.yaml#/components/responses/Redirect"}
        "400": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "401": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "403": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "404": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "411": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "413": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "415": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "429": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "500": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "501": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "502": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "503": {$ref: "CommonData.yaml#/components/responses/Problem"}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}
    delete:
      operationId: delete_transfer
      summary: Cancel a prepared transfer
      tags: [Transfers]
      responses:
        "204": {description: Cancelled.}
        "307": {$ref: "CommonData.yaml#/components/responses/Redirect"}
        "308": {$ref: "CommonData.yaml#/components/responses/Redirect"}
        "400": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "401": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "403": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "404": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "429": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "500": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "501": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "502": {$ref: "CommonData.yaml#/components/responses/Problem"}
        "503": {$ref: "CommonData.yaml#/components/responses/Problem"}
        default: {$ref: "CommonData.yaml#/components/responses/Problem"}

components:
  schemas:
    # Subscriptions
    NnwdafEventsSubscription:
      type: object
      required: [eventSubscriptions]
      properties:
        notificationURI: {$ref: "CommonData.yaml#/components/schemas/Uri"}
        notifCorrId: {type: string, description: Repeated in every notification.}
        supportedFeatures: {$ref: "CommonData.yaml#/components/schemas/SupportedFeatures"}
        eventSubscriptions: {type: array, minItems: 1, items: {$ref: "Nnwdaf_Requirements.yaml#/components/schemas/EventSubscription"}}
        evtReq: {$ref: "#/components/schemas/ReportingInformation"}
        consNfInfo: {$ref: "#/components/schemas/ConsumerNfInformation"}
        prevSub: {$ref: "#/components/schemas/PrevSubInfo"}
        # In replies only
        eventNotifications: {type: array, minItems: 1, items: {$ref: "Nnwdaf_Analytics.yaml#/components/schemas/EventNotification"}}
        failEventReports: {type: array, minItems: 1, items: {$ref: "#/components/schemas/FailureEventInfo"}}
    ReportingInformation:
      description: When to report. It overrides what the single events say.
      type: object
      properties:
        notifMethod:
          anyOf: [{type: string, enum: [PERIODIC, ONE_TIME, ON_EVENT_DETECTION]}, {type: string}]
        repPeriod: {$ref: "CommonData.yaml#/components/schemas/DurationSec"}
        immRep: {type: boolean, description: Put the reports that are available in the reply.}
        maxReportNbr: {$ref: "CommonData.yaml#/components/schemas/Uinteger"}
        monDur: {$ref: "CommonData.yaml#/components/schemas/DateTime"}
        grpRepTime: {$ref: "CommonData.yaml#/components/schemas/DurationSec"}
        sampRatio: {$ref: "CommonData.yaml#/components/schemas/SamplingRatio"}
        partitionCriteria:
          type: array
          minItems: 1
          items:
            anyOf: [{type: string, enum: [TAC, SUBPLMN, GEOAREA, SNSSAI, DNN]}, {type: string}]
        notifFlag:
          anyOf: [{type: string, enum: [ACTIVATE, DEACTIVATE, RETRIEVAL]}, {type: string}]
        notifFlagInstruct:
          description: Has no effect in this API.
          type: object
          properties: {bufferedNotifs: {type: string}, subscription: {type: string}}
        mutingSetting:
          description: Has no effect in this API.
          type: object
          properties: {maxNoOfNotif: {type: integer}, durationBufferedNotif: {type: integer}}
    FailureEventInfo:
      type: object
      required: [event, failureCode]
      properties:
        event: {$ref: "Nnwdaf_Analytics.yaml#/components/schemas/NwdafEvent"}
        failureCode: {$ref: "Nnwdaf_Analytics.yaml#/components/schemas/NwdafFailureCode"}
    ConsumerNfInformation:
      type: object
      properties:
        nfId: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}
        nfSetId: {$ref: "CommonData.yaml#/components/schemas/NfSetId"}
        taiList: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Tai"}}
      oneOf:
        - oneOf: [{required: [nfId]}, {required: [nfSetId]}]
        - required: [taiList]
    PrevSubInfo:
      description: The subscription that the consumer had at another NWDAF.
      type: object
      required: [subscriptionId]
      oneOf: [{required: [producerId]}, {required: [producerSetId]}]
      properties:
        subscriptionId: {type: string}
        producerId: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}
        producerSetId: {$ref: "CommonData.yaml#/components/schemas/NfSetId"}
        nfAnaEvents: {type: array, minItems: 1, items: {$ref: "Nnwdaf_Analytics.yaml#/components/schemas/NwdafEvent"}}
        ueAnaEvents: {type: array, minItems: 1, items: {$ref: "#/components/schemas/UeAnalyticsContextDescriptor"}}

    # Notifications
    NnwdafEventsSubscriptionNotification:
      type: object
      required: [subscriptionId]
      oneOf: [{required: [eventNotifications]}, {required: [oldSubscriptionId, resourceUri]}]
      properties:
        subscriptionId: {type: string}
        notifCorrId: {type: string}
        eventNotifications: {type: array, minItems: 1, items: {$ref: "Nnwdaf_Analytics.yaml#/components/schemas/EventNotification"}}
        termCause: {$ref: "#/components/schemas/TermCause"}
        # After a transfer
        oldSubscriptionId: {type: string}
        resourceUri: {$ref: "CommonData.yaml#/components/schemas/Uri"}
        transEvents: {type: array, minItems: 1, items: {$ref: "Nnwdaf_Analytics.yaml#/components/schemas/NwdafEvent"}}
    TermCause:
      description: Why no more notifications will come.
      anyOf: [{type: string, enum: [USER_CONSENT_REVOKED, NWDAF_OVERLOAD, UE_LEFT_AREA]}, {type: string}]

    # Transfers
    AnalyticsSubscriptionsTransfer:
      type: object
      required: [subsTransInfos]
      properties:
        subsTransInfos: {type: array, minItems: 1, items: {$ref: "#/components/schemas/SubscriptionTransferInfo"}}
        # In replies only
        failTransEventReports: {type: array, minItems: 1, items: {$ref: "Nnwdaf_Analytics.yaml#/components/schemas/NwdafEvent"}}
    SubscriptionTransferInfo:
      type: object
      required: [transReqType, nwdafEvSub, consumerId]
      properties:
        transReqType:
          anyOf: [{type: string, enum: [PREPARE, TRANSFER]}, {type: string}]
        nwdafEvSub: {$ref: "#/components/schemas/NnwdafEventsSubscription"}
        consumerId: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}
        contextId: {$ref: "#/components/schemas/AnalyticsContextIdentifier"}
        sourceNfIds: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}}
        sourceSetIds: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/NfSetId"}}
        modelInfo: {type: array, minItems: 1, items: {$ref: "#/components/schemas/ModelInfo"}}
    AnalyticsContextIdentifier:
      description: Names the subscription as the source knows it.
      type: object
      required: [subscriptionId]
      anyOf: [{required: [nfAnaCtxts]}, {required: [ueAnaCtxts]}]
      properties:
        subscriptionId: {type: string}
        nfAnaCtxts: {type: array, minItems: 1, items: {$ref: "Nnwdaf_Analytics.yaml#/components/schemas/NwdafEvent"}}
        ueAnaCtxts: {type: array, minItems: 1, items: {$ref: "#/components/schemas/UeAnalyticsContextDescriptor"}}
    UeAnalyticsContextDescriptor:
      type: object
      required: [supi, anaTypes]
      properties:
        supi: {$ref: "CommonData.yaml#/components/schemas/Supi"}
        anaTypes: {type: array, minItems: 1, items: {$ref: "Nnwdaf_Analytics.yaml#/components/schemas/NwdafEvent"}}
    ModelInfo:
      type: object
      required: [analyticsId, mlModelInfos]
      properties:
        analyticsId: {$ref: "Nnwdaf_Analytics.yaml#/components/schemas/NwdafEvent"}
        mlModelInfos: {type: array, minItems: 1, items: {$ref: "#/components/schemas/MLModelInfo"}}
    MLModelInfo:
      type: object
      oneOf: [{required: [modelProvId]}, {required: [modelProvSetId]}]
      properties:
        modelProvId: {$ref: "CommonData.yaml#/components/schemas/NfInstanceId"}
        modelProvSetId: {$ref: "CommonData.yaml#/components/schemas/NfSetId"}
        mlFileAddrs: {type: array, minItems: 1, items: {$ref: "#/components/schemas/MLModelAddr"}}
    MLModelAddr:
      type: object
      oneOf: [{required: [mLModelUrl]}, {required: [mlFileFqdn]}]
      properties:
        mLModelUrl: {$ref: "CommonData.yaml#/components/schemas/Uri"}
        mlFileFqdn: {type: string}
