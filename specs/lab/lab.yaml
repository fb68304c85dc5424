openapi: 3.0.3
info:
  title: sbilab lab API
  version: 1.0.0
  description: Makes things happen in the simulated network, moves the clock and shows the traffic.
servers:
  - url: /lab/v1
security: [{}, {labToken: []}]

paths:
  /health:
    get:
      operationId: sbilab.lab.control.health
      tags: [Lab]
      summary: Answers once every API is ready
      responses:
        "200":
          description: What is served.
          content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /reset:
    post:
      operationId: sbilab.lab.control.reset
      tags: [Lab]
      summary: Deletes all state and goes back to the scenario's start
      responses:
        "204": {description: The lab is as new.}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /clock:
    get:
      operationId: sbilab.lab.control.read_clock
      tags: [Lab]
      summary: Reads the lab's time
      responses:
        "200": {$ref: "#/components/responses/Clock"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /clock/advance:
    post:
      operationId: sbilab.lab.control.advance_clock
      tags: [Lab]
      summary: Moves a manual clock
      description: >
        Fires due timers in order and returns once their notifications were tried. With 0 seconds it
        only waits for the notifications, which works on the real clock too.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [seconds]
              additionalProperties: false
              properties:
                seconds: {type: number, minimum: 0, maximum: 1000000000}
            example: {seconds: 60}
      responses:
        "200": {$ref: "#/components/responses/Clock"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /journal:
    get:
      operationId: sbilab.lab.control.read_journal
      tags: [Lab]
      summary: Lists recent requests and delivery attempts, oldest first
      parameters:
        - {name: after, in: query, description: Only entries with a higher id., schema: {type: integer, minimum: 0}}
        - {name: kind, in: query, schema: {type: string, enum: [request, notification]}}
      responses:
        "200":
          description: The entries.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/JournalEntry"}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

components:
  securitySchemes:
    labToken: {type: http, scheme: bearer, description: Needed when the lab does not listen on loopback.}

  responses:
    Clock:
      description: The lab's time.
      content:
        application/json:
          schema:
            type: object
            required: [now]
            properties:
              now: {type: string, format: date-time}

  schemas:
    Health:
      type: object
      required: [status, apis, specs, release, dialect]
      properties:
        status: {type: string, enum: [ready]}
        apis: {type: array, items: {type: string}, description: The roots of the APIs that are served.}
        specs: {type: string, enum: [own, official]}
        release: {type: integer}
        dialect: {type: string, enum: [draft, published]}

    JournalEntry:
      type: object
      required: [id, time, kind, uri, findings]
      properties:
        id: {type: integer}
        time: {type: string, format: date-time}
        kind: {type: string, enum: [request, notification]}
        uri: {type: string}
        status: {type: integer}
        httpVersion: {type: string}
        findings: {type: array, items: {$ref: "#/components/schemas/Finding"}}
        method: {type: string}
        peer: {type: string}
        userAgent: {type: string}
        milliseconds: {type: number}
        callback: {type: string, description: The type of notification.}
        subscription: {type: string}
        attempt: {type: integer}
        outcome: {type: string, enum: [delivered, sent, retrying, refused, blocked, dropped, ignored, delayed, duplicated]}
        reason: {type: string}

    Finding:
      type: object
      description: Something wrong with a request, whether it was refused or served all the same.
      required: [detail]
      properties:
        detail: {type: string}
        cause: {type: string}
        clause: {type: string}
        params: {type: array, items: {type: string}}
