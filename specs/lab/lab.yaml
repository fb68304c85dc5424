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
      required: [status, apis, mocks, specs, release, dialect]
      properties:
        status: {type: string, enum: [ready]}
        apis: {type: array, items: {type: string}, description: The roots of the APIs that are served.}
        mocks:
          type: array
          items: {type: object, required: [title, root], properties: {title: {type: string}, root: {type: string}}}
        specs: {type: string, enum: [own, official]}
        release: {type: integer}
        dialect: {type: string, enum: [draft, published]}
