openapi: 3.0.3
info: {title: "sbilab lab API: what the lab holds", version: 1.0.0}
servers:
  - url: /lab/v1

paths:
  /summary:
    get:
      operationId: sbilab.lab.overview.summary
      tags: [Lab]
      summary: Says what is served, and how much the lab holds
      responses:
        "200":
          description: The summary.
          content: {application/json: {schema: {$ref: "#/components/schemas/Summary"}}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /metrics:
    get:
      operationId: sbilab.lab.metrics.read
      tags: [Lab]
      summary: Gives this process's metrics to Prometheus
      responses:
        "200":
          description: The text format.
          content: {text/plain: {schema: {type: string}}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /nfs:
    get:
      operationId: sbilab.lab.overview.list_nfs
      tags: [Lab]
      summary: Lists the registered NFs with their timers, oldest first
      parameters:
        - {name: nfType, in: query, schema: {type: string}}
        - {name: id, in: query, description: Part of the NF instance id., schema: {type: string}}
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
                  items: {type: array, items: {$ref: "#/components/schemas/NfState"}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    post:
      operationId: sbilab.lab.nfs.add
      tags: [Lab]
      summary: Registers an NF that sends no heartbeats
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: true
              description: An NFProfile. nfInstanceId and nfStatus may be left out.
            example: {nfType: AMF, fqdn: amf.example.com}
      responses:
        "201":
          description: The profile as the NRF has stored it. It replaces one with the same id.
          content: {application/json: {schema: {type: object}}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /nfs/{nfInstanceId}:
    delete:
      operationId: sbilab.lab.nfs.remove
      tags: [Lab]
      summary: Deregisters an NF
      parameters:
        - {name: nfInstanceId, in: path, required: true, schema: {type: string, format: uuid}}
      responses:
        "204": {description: It is gone.}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /subscriptions:
    get:
      operationId: sbilab.lab.overview.list_subscriptions
      tags: [Lab]
      summary: Lists the subscriptions of all APIs with their timers
      parameters:
        - $ref: "journal.yaml#/components/parameters/Api"
        - $ref: "network.yaml#/components/parameters/Offset"
        - $ref: "network.yaml#/components/parameters/Limit"
      responses:
        "200":
          description: A page. It goes API by API, and within each oldest first.
          content:
            application/json:
              schema:
                type: object
                required: [total, items]
                properties:
                  total: {type: integer}
                  items: {type: array, items: {$ref: "#/components/schemas/SubscriptionState"}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

components:
  schemas:
    Timers:
      type: object
      description: When each running timer fires.
      additionalProperties: {type: string, format: date-time}

    NfState:
      type: object
      required: [profile, builtIn, timers]
      properties:
        profile: {type: object, description: Its NFProfile.}
        builtIn: {type: boolean, description: "The lab registered it, and it sends no heartbeats."}
        timers: {$ref: "#/components/schemas/Timers"}

    SubscriptionState:
      type: object
      required: [id, api, function, about, resource, timers, client, destination, waiting]
      properties:
        id: {type: string}
        api: {type: string}
        function: {type: string}
        about: {type: string, description: What it asks for in a few words.}
        resource: {type: object}
        timers: {$ref: "#/components/schemas/Timers"}
        client: {type: string}
        destination: {type: string, description: "The callback URI in use, or `websocket`."}
        waiting: {type: integer, description: Notifications that are queued.}

    Summary:
      type: object
      required: [version, now, clock, specs, release, dialect, workers, strict, tolerant, apis, counts, journal]
      properties:
        version: {type: string}
        now: {type: string, format: date-time}
        clock: {type: string, enum: [real, manual]}
        nextTimer: {type: string, format: date-time}
        specs: {type: string, enum: [own, official]}
        release: {type: integer}
        dialect: {type: string}
        workers: {type: integer}
        strict: {type: boolean}
        tolerant: {type: boolean}
        apis:
          type: array
          items:
            type: object
            required: [root, title, notifies]
            properties: {root: {type: string}, title: {type: string}, notifies: {type: boolean}}
        counts: {type: object, additionalProperties: {type: integer}}
        journal:
          type: object
          required: [epoch, lastId, entries, bytes]
          properties:
            epoch: {type: string, description: Changes when the journal is cleared or the lab restarts.}
            lastId: {type: integer}
            entries: {type: integer}
            bytes: {type: integer}
