openapi: 3.0.3
info:
  title: sbilab lab API, the simulated network
  version: 1.0.0
servers:
  - url: /lab/v1

paths:
  /network:
    get:
      operationId: sbilab.lab.network.read_network
      tags: [Network]
      summary: Tells the scenario, the home PLMN and the network's size
      responses:
        "200": {$ref: "#/components/responses/Network"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /ues:
    get:
      operationId: sbilab.lab.network.list_ues
      tags: [UEs]
      summary: Lists UEs, with at most one filter
      parameters:
        - $ref: "#/components/parameters/Offset"
        - $ref: "#/components/parameters/Limit"
        - {name: cell, in: query, schema: {type: string}}
        - {name: group, in: query, schema: {type: string}}
        - {name: slice, in: query, schema: {type: string}}
        - {name: msisdn, in: query, schema: {type: string}}
        - {name: supi, in: query, schema: {type: string}}
        - {name: address, in: query, description: An IP or MAC address., schema: {type: string}}
      responses:
        "200": {$ref: "#/components/responses/Ues"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    post:
      operationId: sbilab.lab.network.add_ues
      tags: [UEs]
      summary: Creates many UEs, or none if one is refused
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/UeSeries"}
            example: {count: 5, externalId: sensor1@example.com, msisdn: "15555550301", sessions: [{dnn: iot}]}
      responses:
        "201": {$ref: "#/components/responses/Series"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /ues/{externalId}:
    get:
      operationId: sbilab.lab.network.ues.read
      tags: [UEs]
      summary: Reads a UE
      parameters:
        - $ref: "#/components/parameters/Ue"
      responses:
        "200": {$ref: "#/components/responses/Ue"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    put:
      operationId: sbilab.lab.network.ues.put
      tags: [UEs]
      summary: Creates or replaces a UE
      parameters:
        - $ref: "#/components/parameters/NewUe"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Ue"}
            example: {msisdn: "15555550121", cell: "00101000000002", slices: ["1"]}
      responses:
        "200": {$ref: "#/components/responses/Ue"}
        "201": {$ref: "#/components/responses/Ue"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    patch:
      operationId: sbilab.lab.network.ues.patch
      tags: [UEs]
      summary: Changes a UE
      parameters:
        - $ref: "#/components/parameters/Ue"
      requestBody:
        required: true
        content:
          application/merge-patch+json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Change"}
            example: {cell: "00101000000005"}
          application/json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Change"}
            example: {cell: "00101000000005"}
      responses:
        "200": {$ref: "#/components/responses/Ue"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    delete:
      operationId: sbilab.lab.network.ues.delete
      tags: [UEs]
      summary: Deletes a UE with its sessions
      parameters:
        - $ref: "#/components/parameters/NewUe"
      responses:
        "204": {description: It is gone.}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /ues/{externalId}/sessions:
    get:
      operationId: sbilab.lab.network.list_sessions
      tags: [UEs]
      summary: Lists a UE's PDU sessions
      parameters:
        - $ref: "#/components/parameters/Ue"
      responses:
        "200": {$ref: "#/components/responses/Sessions"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    post:
      operationId: sbilab.lab.network.establish_session
      tags: [UEs]
      summary: Establishes a PDU session
      parameters:
        - $ref: "#/components/parameters/Ue"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Session"}
            example: {dnn: ims, type: IPV6}
      responses:
        "201": {$ref: "#/components/responses/Session"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /ues/{externalId}/sessions/{sessionId}:
    get:
      operationId: sbilab.lab.network.read_session
      tags: [UEs]
      summary: Reads a PDU session
      parameters:
        - $ref: "#/components/parameters/Ue"
        - $ref: "#/components/parameters/Session"
      responses:
        "200": {$ref: "#/components/responses/Session"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    put:
      operationId: sbilab.lab.network.put_session
      tags: [UEs]
      summary: Establishes a PDU session under this id
      description: One that had the id and differs is released first.
      parameters:
        - $ref: "#/components/parameters/Ue"
        - $ref: "#/components/parameters/NewSession"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Session"}
            example: {dnn: control, slice: 2-000001}
      responses:
        "200": {$ref: "#/components/responses/Session"}
        "201": {$ref: "#/components/responses/Session"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    patch:
      operationId: sbilab.lab.network.patch_session
      tags: [UEs]
      summary: Releases a PDU session and establishes it anew, changed
      parameters:
        - $ref: "#/components/parameters/Ue"
        - $ref: "#/components/parameters/Session"
      requestBody:
        required: true
        content:
          application/merge-patch+json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Change"}
            example: {dnn: enterprise}
          application/json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Change"}
            example: {dnn: enterprise}
      responses:
        "200": {$ref: "#/components/responses/Session"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    delete:
      operationId: sbilab.lab.network.release_session
      tags: [UEs]
      summary: Releases a PDU session
      parameters:
        - $ref: "#/components/parameters/Ue"
        - $ref: "#/components/parameters/NewSession"
      responses:
        "204": {description: It is gone.}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /ues/{externalId}/traffic:
    post:
      operationId: sbilab.lab.network.communicate
      tags: [UEs]
      summary: Reports a communication that ends now
      parameters:
        - $ref: "#/components/parameters/Ue"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Traffic"}
            example: {appId: video, duration: 60, ulVolume: 20000, dlVolume: 9000000, mos: 4.2}
      responses:
        "200": {$ref: "#/components/responses/Communication"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /ues/{externalId}/happenings:
    post:
      operationId: sbilab.lab.network.trigger_happening
      tags: [UEs]
      summary: Makes something happen to a UE
      parameters:
        - $ref: "#/components/parameters/Ue"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Happening"}
            example: {type: COMMUNICATION_FAILURE, cause: {ranNasCause: "7"}}
      responses:
        "200": {$ref: "#/components/responses/Outcome"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /cells:
    get:
      operationId: sbilab.lab.network.cells.list
      tags: [Network]
      summary: Lists cells
      parameters:
        - $ref: "#/components/parameters/Offset"
        - $ref: "#/components/parameters/Limit"
      responses:
        "200": {$ref: "#/components/responses/Cells"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /cells/{id}:
    get:
      operationId: sbilab.lab.network.cells.read
      tags: [Network]
      summary: Reads a cell
      parameters:
        - $ref: "#/components/parameters/Cell"
      responses:
        "200": {$ref: "#/components/responses/Cell"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    put:
      operationId: sbilab.lab.network.cells.put
      tags: [Network]
      summary: Creates or replaces a cell
      parameters:
        - $ref: "#/components/parameters/NewCell"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Cell"}
            example: {tac: "000004", position: {lat: 48.03, lon: 11.0}}
      responses:
        "200": {$ref: "#/components/responses/Cell"}
        "201": {$ref: "#/components/responses/Cell"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    patch:
      operationId: sbilab.lab.network.cells.patch
      tags: [Network]
      summary: Changes a cell
      parameters:
        - $ref: "#/components/parameters/Cell"
      requestBody:
        required: true
        content:
          application/merge-patch+json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Change"}
            example: {congestion: 20}
          application/json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Change"}
            example: {congestion: 20}
      responses:
        "200": {$ref: "#/components/responses/Cell"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    delete:
      operationId: sbilab.lab.network.cells.delete
      tags: [Network]
      summary: Deletes a cell that has no UE
      parameters:
        - $ref: "#/components/parameters/NewCell"
      responses:
        "204": {description: It is gone.}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /slices:
    get:
      operationId: sbilab.lab.network.slices.list
      tags: [Network]
      summary: Lists slices
      parameters:
        - $ref: "#/components/parameters/Offset"
        - $ref: "#/components/parameters/Limit"
      responses:
        "200": {$ref: "#/components/responses/Slices"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /slices/{id}:
    get:
      operationId: sbilab.lab.network.slices.read
      tags: [Network]
      summary: Reads a slice
      parameters:
        - $ref: "#/components/parameters/Slice"
      responses:
        "200": {$ref: "#/components/responses/Slice"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    put:
      operationId: sbilab.lab.network.slices.put
      tags: [Network]
      summary: Creates or replaces a slice
      parameters:
        - $ref: "#/components/parameters/NewSlice"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Slice"}
            example: {maxUes: 50, maxSessions: 50}
      responses:
        "200": {$ref: "#/components/responses/Slice"}
        "201": {$ref: "#/components/responses/Slice"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    patch:
      operationId: sbilab.lab.network.slices.patch
      tags: [Network]
      summary: Changes a slice
      parameters:
        - $ref: "#/components/parameters/Slice"
      requestBody:
        required: true
        content:
          application/merge-patch+json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Change"}
            example: {maxUes: 40}
          application/json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Change"}
            example: {maxUes: 40}
      responses:
        "200": {$ref: "#/components/responses/Slice"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    delete:
      operationId: sbilab.lab.network.slices.delete
      tags: [Network]
      summary: Deletes a slice that no UE has
      parameters:
        - $ref: "#/components/parameters/NewSlice"
      responses:
        "204": {description: It is gone.}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /groups:
    get:
      operationId: sbilab.lab.network.groups.list
      tags: [Network]
      summary: Lists groups
      parameters:
        - $ref: "#/components/parameters/Offset"
        - $ref: "#/components/parameters/Limit"
      responses:
        "200": {$ref: "#/components/responses/Groups"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /groups/{externalGroupId}:
    get:
      operationId: sbilab.lab.network.groups.read
      tags: [Network]
      summary: Reads a group
      parameters:
        - $ref: "#/components/parameters/Group"
      responses:
        "200": {$ref: "#/components/responses/Group"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    put:
      operationId: sbilab.lab.network.groups.put
      tags: [Network]
      summary: Creates or replaces a group
      parameters:
        - $ref: "#/components/parameters/NewGroup"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Group"}
            example: {members: [ue4@example.com, ue5@example.com]}
      responses:
        "200": {$ref: "#/components/responses/Group"}
        "201": {$ref: "#/components/responses/Group"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    patch:
      operationId: sbilab.lab.network.groups.patch
      tags: [Network]
      summary: Changes a group
      parameters:
        - $ref: "#/components/parameters/Group"
      requestBody:
        required: true
        content:
          application/merge-patch+json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Change"}
            example: {members: [ue1@example.com, ue2@example.com]}
          application/json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Change"}
            example: {members: [ue1@example.com, ue2@example.com]}
      responses:
        "200": {$ref: "#/components/responses/Group"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    delete:
      operationId: sbilab.lab.network.groups.delete
      tags: [Network]
      summary: Deletes a group; its members stay in the network
      parameters:
        - $ref: "#/components/parameters/NewGroup"
      responses:
        "204": {description: It is gone.}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /timeline:
    get:
      operationId: sbilab.lab.network.list_steps
      tags: [Timeline]
      summary: Lists the steps, with their progress
      parameters:
        - $ref: "#/components/parameters/Offset"
        - $ref: "#/components/parameters/Limit"
      responses:
        "200": {$ref: "#/components/responses/Steps"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    post:
      operationId: sbilab.lab.network.add_step
      tags: [Timeline]
      summary: Adds a step, whose times count from now
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "network-schemas.yaml#/components/schemas/Step"}
            example: {every: 60, ue: ue4@example.com, route: ["00101000000003", "00101000000002"]}
      responses:
        "201": {$ref: "#/components/responses/Step"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /timeline/{id}:
    get:
      operationId: sbilab.lab.network.read_step
      tags: [Timeline]
      summary: Reads a step
      parameters:
        - $ref: "#/components/parameters/Step"
      responses:
        "200": {$ref: "#/components/responses/Step"}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    delete:
      operationId: sbilab.lab.network.delete_step
      tags: [Timeline]
      summary: Stops a step and deletes it
      parameters:
        - $ref: "#/components/parameters/Step"
      responses:
        "204": {description: It is gone.}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

components:
  parameters:
    Offset: {name: offset, in: query, schema: {type: integer, minimum: 0, maximum: 2147483647, default: 0}}
    Limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 10000, default: 100}}
    # Each pair differs in its example: one of the default scenario, and one to create and delete.
    Ue: {name: externalId, in: path, required: true, schema: {type: string}, example: ue1@example.com}
    NewUe: {name: externalId, in: path, required: true, schema: {type: string}, example: ue21@example.com}
    Session: {name: sessionId, in: path, required: true, schema: {type: integer}, example: 1}
    NewSession: {name: sessionId, in: path, required: true, schema: {type: integer}, example: 5}
    Cell: {name: id, in: path, required: true, schema: {type: string}, example: "00101000000001"}
    NewCell: {name: id, in: path, required: true, schema: {type: string}, example: "00101000000010"}
    Slice: {name: id, in: path, required: true, schema: {type: string}, example: "1"}
    NewSlice: {name: id, in: path, required: true, schema: {type: string}, example: 3-000001}
    Group: {name: externalGroupId, in: path, required: true, schema: {type: string}, example: fleet@example.com}
    NewGroup: {name: externalGroupId, in: path, required: true, schema: {type: string}, example: vans@example.com}
    Step: {name: id, in: path, required: true, schema: {type: integer}, example: 1}

  responses:
    Ue:
      description: The UE.
      content: {application/json: {schema: {$ref: "network-schemas.yaml#/components/schemas/Ue"}}}
    Ues:
      description: UEs, oldest first.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Page"}]
            properties: {items: {type: array, items: {$ref: "network-schemas.yaml#/components/schemas/Ue"}}}
    Session:
      description: The session.
      content: {application/json: {schema: {$ref: "network-schemas.yaml#/components/schemas/Session"}}}
    Sessions:
      description: Sessions, oldest first.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Page"}]
            properties: {items: {type: array, items: {$ref: "network-schemas.yaml#/components/schemas/Session"}}}
    Cell:
      description: The cell.
      content: {application/json: {schema: {$ref: "network-schemas.yaml#/components/schemas/Cell"}}}
    Cells:
      description: Cells, oldest first.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Page"}]
            properties: {items: {type: array, items: {$ref: "network-schemas.yaml#/components/schemas/Cell"}}}
    Slice:
      description: The slice.
      content: {application/json: {schema: {$ref: "network-schemas.yaml#/components/schemas/Slice"}}}
    Slices:
      description: Slices, oldest first.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Page"}]
            properties: {items: {type: array, items: {$ref: "network-schemas.yaml#/components/schemas/Slice"}}}
    Group:
      description: The group.
      content: {application/json: {schema: {$ref: "network-schemas.yaml#/components/schemas/Group"}}}
    Groups:
      description: Groups, oldest first.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Page"}]
            properties: {items: {type: array, items: {$ref: "network-schemas.yaml#/components/schemas/Group"}}}
    Step:
      description: The step.
      content: {application/json: {schema: {$ref: "network-schemas.yaml#/components/schemas/Step"}}}
    Steps:
      description: Steps, oldest first.
      content:
        application/json:
          schema:
            allOf: [{$ref: "#/components/schemas/Page"}]
            properties: {items: {type: array, items: {$ref: "network-schemas.yaml#/components/schemas/Step"}}}
    Series:
      description: The UEs were created.
      content:
        application/json:
          schema:
            type: object
            required: [count, first, last]
            properties: {count: {type: integer}, first: {type: string}, last: {type: string}}
    Communication:
      description: The traffic, with where and when it was carried.
      content:
        application/json:
          schema:
            type: object
            required: [ue, cell, start, duration, ulVolume, dlVolume, session, dnn]
            properties: {start: {type: string, format: date-time}}
    Outcome:
      description: The happening, with the status of downlink data.
      content:
        application/json:
          schema:
            type: object
            required: [type]
            properties: {status: {type: string, enum: [TRANSMITTED, BUFFERED, DISCARDED]}}
    Network:
      description: The network as a whole.
      content:
        application/json:
          schema:
            type: object
            required: [scenario, plmn, seed, cells, slices, groups, ues, sessions]
            properties:
              scenario: {description: The name of the scenario that it began as., type: string}
              plmn: {$ref: "network-schemas.yaml#/components/schemas/Plmn"}
            additionalProperties: {type: integer}

  schemas:
    Page:
      type: object
      required: [total, items]
      properties:
        total: {description: The count over all pages., type: integer}
