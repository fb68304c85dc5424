openapi: 3.0.3
info: {title: "sbilab lab API: injected faults", version: 1.0.0}
servers:
  - url: /lab/v1

paths:
  /faults:
    get:
      operationId: sbilab.lab.faults.list_all
      tags: [Faults]
      summary: Lists the faults, oldest first
      responses:
        "200":
          description: All of them, also those whose count is used up.
          content:
            application/json:
              schema:
                type: object
                required: [total, items]
                properties:
                  total: {type: integer}
                  items: {type: array, items: {$ref: "#/components/schemas/Fault"}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    post:
      operationId: sbilab.lab.faults.add
      tags: [Faults]
      summary: Makes the lab misbehave on purpose
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Fault"}
            example: {api: /nnrf-disc/v1, count: 2, status: 503, cause: NF_CONGESTION, retryAfter: 5}
      responses:
        "201":
          description: It is in force.
          headers: {Location: {required: true, schema: {type: string}}}
          content: {application/json: {schema: {$ref: "#/components/schemas/Fault"}}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    delete:
      operationId: sbilab.lab.faults.clear
      tags: [Faults]
      summary: Deletes all faults
      responses:
        "204": {description: There are none.}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /faults/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer}, example: 1}
    get:
      operationId: sbilab.lab.faults.read
      tags: [Faults]
      summary: Reads a fault, with how often it struck
      responses:
        "200":
          description: The fault.
          content: {application/json: {schema: {$ref: "#/components/schemas/Fault"}}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    delete:
      operationId: sbilab.lab.faults.delete
      tags: [Faults]
      summary: Deletes a fault
      responses:
        "204": {description: It is gone.}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /operations:
    get:
      operationId: sbilab.lab.faults.list_operations
      tags: [Faults]
      summary: Lists the operations that a fault can name
      responses:
        "200":
          description: Those of the served documents.
          content:
            application/json:
              schema:
                type: object
                required: [total, items]
                properties:
                  total: {type: integer}
                  items:
                    type: array
                    items:
                      type: object
                      required: [operation, api, bothForms]
                      properties:
                        operation: {type: string}
                        api: {type: string}
                        summary: {type: string}
                        bothForms: {type: boolean, description: It may answer 200 or 204.}
                        mock: {type: boolean, description: "A mock serves it, so it can have stubs."}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

components:
  schemas:
    Fault:
      type: object
      additionalProperties: false
      properties:
        id: {type: integer, readOnly: true}
        kind: {type: string, enum: [request, notification], default: request}
        api: {type: string, description: Only the API with this root.}
        operation:
          type: string
          description: "Only this one, such as `PUT /nnrf-nfm/v1/nf-instances/{id}`. For requests."
        client: {type: string, minLength: 1, maxLength: 200, description: Only the client that the journal names so.}
        subscription: {type: string, minLength: 1, maxLength: 200, description: Only the one with this id. For notifications.}
        skip: {type: integer, minimum: 0, maximum: 2147483647, description: Spares the first that match.}
        count: {type: integer, minimum: 1, maximum: 2147483647, description: Strikes no more often than this.}
        rate: {type: number, minimum: 0, maximum: 1, description: Strikes each with this probability.}
        seed: {type: integer, minimum: 0, maximum: 2147483647, default: 0, description: The same seed makes the same draws.}
        delay:
          type: number
          minimum: 0
          exclusiveMinimum: true
          maximum: 3600
          description: Real seconds for a request, and seconds of the lab's clock for a notification.
        status:
          type: integer
          minimum: 200
          maximum: 599
          description: >
            400 to 599 refuses the request, and 307 or 308 redirects it. With 200 or 204 it is served,
            and answered in that form.
        cause: {type: string, minLength: 1, maxLength: 200, description: Of the refusal.}
        retryAfter: {type: integer, minimum: 0, maximum: 2147483647, description: Of the refusal. Seconds.}
        redirectTo:
          type: string
          maxLength: 2000
          description: The apiRoot that the request's path and query are appended to. By default our own.
        drop: {type: boolean, description: The notification is not sent.}
        duplicate: {type: boolean, description: The notification is sent twice.}
        matched: {type: integer, readOnly: true}
        injected: {type: integer, readOnly: true}
