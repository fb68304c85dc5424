openapi: 3.0.3
info: {title: "sbilab lab API: mocks", version: 1.0.0}
servers:
  - url: /lab/v1

paths:
  /stubs:
    get:
      operationId: sbilab.lab.mocks.list_stubs
      tags: [Mocks]
      summary: Lists the stubs, oldest first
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
                  items: {type: array, items: {$ref: "#/components/schemas/Stub"}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    post:
      operationId: sbilab.lab.mocks.add_stub
      tags: [Mocks]
      summary: Chooses the reply of a mock
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Stub"}
            example:
              operation: GET /nudm-sdm/v2/{supi}/am-data
              match: {supi: imsi-001010000000001}
              body: {subscribedUeAmbr: {uplink: 1 Gbps, downlink: 2 Gbps}}
      responses:
        "201":
          description: It fits the operation's document, and is in force.
          headers: {Location: {required: true, schema: {type: string}}}
          content: {application/json: {schema: {$ref: "#/components/schemas/Stub"}}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    delete:
      operationId: sbilab.lab.mocks.clear_stubs
      tags: [Mocks]
      summary: Deletes all stubs
      responses:
        "204": {description: There are none.}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /stubs/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer}, example: 1}
    get:
      operationId: sbilab.lab.mocks.read_stub
      tags: [Mocks]
      summary: Reads a stub, with how often it answered
      responses:
        "200":
          description: The stub.
          content: {application/json: {schema: {$ref: "#/components/schemas/Stub"}}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    delete:
      operationId: sbilab.lab.mocks.delete_stub
      tags: [Mocks]
      summary: Deletes a stub
      responses:
        "204": {description: It is gone.}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /callbacks:
    post:
      operationId: sbilab.lab.mocks.send_callback
      tags: [Mocks]
      summary: Has a mock send the callback of a resource
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [resource]
              additionalProperties: false
              properties:
                resource: {type: string, minLength: 1, description: "Its Location, or the path of that."}
                name: {type: string, description: As the document names it. Needed only if there are several.}
                body: {description: It has to fit the document. It is made up if it is left out.}
                parts: {$ref: "#/components/schemas/BinaryParts"}
            example: {resource: /nudm-sdm/v2/imsi-001010000000001/sdm-subscriptions/mock1}
      responses:
        "202":
          description: It is queued. The journal shows what becomes of it.
          content: {application/json: {schema: {$ref: "#/components/schemas/SentCallback"}}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /mock-resources:
    get:
      operationId: sbilab.lab.mocks.list_resources
      tags: [Mocks]
      summary: Lists what clients have created in the mocks, oldest first
      parameters:
        - $ref: "journal.yaml#/components/parameters/Api"
        - $ref: "network.yaml#/components/parameters/Offset"
        - $ref: "network.yaml#/components/parameters/Limit"
      responses:
        "200":
          description: A page.
          content:
            application/json:
              schema:
                type: object
                required: [total, items]
                properties:
                  total: {type: integer}
                  items: {type: array, items: {$ref: "#/components/schemas/MockResource"}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

components:
  schemas:
    Stub:
      type: object
      required: [operation]
      additionalProperties: false
      properties:
        id: {type: integer, readOnly: true}
        operation: {type: string, description: "One of a mock, such as `GET /nudm-sdm/v2/{supi}/am-data`."}
        match:
          type: object
          maxProperties: 100
          additionalProperties: true
          description: >
            The values that a request must have. A key is the name of a path variable, a query parameter
            or a member of the body, or a JSON Pointer into the body, or `header: ` and a header's name.
        status: {type: integer, minimum: 200, maximum: 599, description: By default that of a success.}
        headers: {type: object, maxProperties: 50, additionalProperties: {type: string, maxLength: 4000}}
        body: {description: It has to fit the document. It is made up if it is left out.}
        parts: {$ref: "#/components/schemas/BinaryParts"}
        count: {type: integer, minimum: 1, maximum: 2147483647, description: Answers no more often than this.}
        used: {type: integer, readOnly: true}

    BinaryParts:
      type: array
      maxItems: 100
      description: The parts that the body refers to. Those that are left out are made up.
      items:
        type: object
        required: [contentId, base64]
        additionalProperties: false
        properties:
          contentId: {type: string}
          contentType: {type: string, description: By default the one that the document declares.}
          base64: {type: string, format: byte}

    SentCallback:
      type: object
      required: [resource, name, uri, body, madeUp]
      properties:
        resource: {type: string}
        name: {type: string}
        uri: {type: string, description: Where it goes.}
        body: {}
        madeUp: {type: array, items: {type: string}, description: "`body`, and `part ` with each id, as far as they are."}

    MockResource:
      type: object
      required: [resource, api, client, callbacks]
      properties:
        resource: {type: string, description: Its Location.}
        api: {type: string, description: The root of its mock.}
        client: {type: string, description: "Who created it, as the journal names clients."}
        callbacks: {type: object, additionalProperties: {type: string}, description: The URI of each that can be sent.}
        body: {}
