openapi: 3.0.3
info: {title: "sbilab lab API: the journal", version: 1.0.0}
servers:
  - url: /lab/v1

paths:
  /journal:
    get:
      operationId: sbilab.lab.journal.read
      tags: [Journal]
      summary: Lists recent requests, delivery attempts and effects of timers, oldest first
      description: To follow it live, give `wait`, and as `after` the last id that you have seen.
      parameters:
        - $ref: "#/components/parameters/After"
        - $ref: "#/components/parameters/Kind"
        - $ref: "#/components/parameters/Client"
        - $ref: "#/components/parameters/Api"
        - $ref: "#/components/parameters/Operation"
        - $ref: "#/components/parameters/Subscription"
        - $ref: "#/components/parameters/Status"
        - $ref: "#/components/parameters/Level"
        - $ref: "#/components/parameters/Injected"
        - $ref: "#/components/parameters/Heartbeats"
        - $ref: "#/components/parameters/Text"
        - $ref: "#/components/parameters/Last"
        - {name: messages, in: query, description: Adds headers and bodies., schema: {type: boolean}}
        - name: wait
          in: query
          description: How many seconds to wait for an entry, if none fits yet.
          schema: {type: number, minimum: 0, maximum: 60}
      responses:
        "200":
          description: The entries.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/JournalEntry"}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}
    delete:
      operationId: sbilab.lab.journal.clear
      tags: [Journal]
      summary: Forgets all entries and verdicts
      responses:
        "204": {description: The journal is empty.}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /journal/{id}:
    get:
      operationId: sbilab.lab.journal.read_entry
      tags: [Journal]
      summary: Reads one entry with its headers and bodies
      parameters:
        - {name: id, in: path, required: true, schema: {type: integer}, example: 1}
      responses:
        "200":
          description: The entry.
          content: {application/json: {schema: {$ref: "#/components/schemas/JournalEntry"}}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /journal.har:
    get:
      operationId: sbilab.lab.journal.export
      tags: [Journal]
      summary: Exports the HTTP exchanges as HAR 1.2
      parameters:
        - $ref: "#/components/parameters/After"
        - $ref: "#/components/parameters/Kind"
        - $ref: "#/components/parameters/Client"
        - $ref: "#/components/parameters/Api"
        - $ref: "#/components/parameters/Operation"
        - $ref: "#/components/parameters/Subscription"
        - $ref: "#/components/parameters/Status"
        - $ref: "#/components/parameters/Level"
        - $ref: "#/components/parameters/Injected"
        - $ref: "#/components/parameters/Heartbeats"
        - $ref: "#/components/parameters/Text"
        - $ref: "#/components/parameters/Last"
      responses:
        "200":
          description: An HTTP Archive.
          content:
            application/json:
              schema: {type: object, required: [log], properties: {log: {type: object}}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /verdicts:
    get:
      operationId: sbilab.lab.verdicts.read
      tags: [Journal]
      summary: Says how well each client keeps to the standard, the worst first
      parameters:
        - $ref: "#/components/parameters/Client"
        - $ref: "network.yaml#/components/parameters/Offset"
        - $ref: "network.yaml#/components/parameters/Limit"
      responses:
        "200":
          description: A page of verdicts.
          content:
            application/json:
              schema:
                type: object
                required: [total, items]
                properties:
                  total: {type: integer}
                  items: {type: array, items: {$ref: "#/components/schemas/Verdict"}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

  /verdicts.xml:
    get:
      operationId: sbilab.lab.verdicts.export
      tags: [Journal]
      summary: Gives the verdicts as JUnit XML, with a suite for each client
      parameters:
        - $ref: "#/components/parameters/Client"
        - {name: strict, in: query, description: A warning fails too., schema: {type: boolean}}
      responses:
        "200":
          description: The report.
          content: {application/xml: {schema: {type: string}}}
        default: {$ref: "../CommonData.yaml#/components/responses/Problem"}

components:
  parameters:
    After: {name: after, in: query, description: Only entries with a higher id., schema: {type: integer, minimum: 0}}
    Kind: {name: kind, in: query, schema: {type: string, enum: [request, notification, timer]}}
    Client: {name: client, in: query, description: A client's whole name., schema: {type: string}}
    Api: {name: api, in: query, description: "An API's root, such as `/nnrf-nfm/v1`.", schema: {type: string}}
    Operation: {name: operation, in: query, description: As an entry names it., schema: {type: string}}
    Subscription: {name: subscription, in: query, description: A subscription's id., schema: {type: string}}
    Status: {name: status, in: query, schema: {type: integer}}
    Level:
      name: level
      in: query
      description: Only entries with a finding of this level or a worse one.
      schema: {$ref: "#/components/schemas/Level"}
    Injected: {name: injected, in: query, description: Whether a fault struck it., schema: {type: boolean}}
    Heartbeats:
      name: heartbeats
      in: query
      description: With false, leaves out each PATCH of a profile that got 204 and has nothing to remark.
      schema: {type: boolean}
    Text:
      name: text
      in: query
      description: Occurs, in any letter case, in the entry, its headers or its bodies.
      schema: {type: string, minLength: 1}
    Last: {name: last, in: query, description: Only the newest that fit., schema: {type: integer, minimum: 1, maximum: 2147483647}}

  schemas:
    Level:
      type: string
      enum: [error, warning, note]
      description: >
        An error is a breach that was refused, or that only --tolerant served. A warning is one that
        was served, or a notification that was lost. A note says what was ignored or why something
        did not happen, and blames nobody.

    JournalEntry:
      type: object
      required: [id, time, kind, client, uri, findings]
      additionalProperties: false
      properties:
        id: {type: integer}
        time: {type: string, format: date-time, description: When it ended on the lab's clock.}
        kind: {type: string, enum: [request, notification, timer]}
        client: {type: string, description: "The scsAsId, or else the User-Agent, or else the peer."}
        function: {type: string, description: "The function of the lab that took part, or a mock's title."}
        mock: {type: boolean, description: A mock took part.}
        api: {type: string}
        operation: {type: string, description: The method and the path's template.}
        callback: {type: string, description: "The type of notification. For a mock or a handler, the root of its API and its name."}
        timer: {type: string, description: The timer that changed or ended the resource.}
        subscription: {type: string}
        event: {type: string, description: The first that a notification names.}
        method: {type: string}
        uri: {type: string}
        status: {type: integer, description: Absent if there was no reply.}
        httpVersion: {type: string}
        milliseconds: {type: number}
        peer: {type: string}
        userAgent: {type: string}
        attempt: {type: integer}
        outcome:
          type: string
          enum: [delivered, sent, retrying, refused, blocked, dropped, ignored, delayed, duplicated]
        reason: {type: string}
        redirectedTo: {type: string, description: Where the receiver's redirects led.}
        injected:
          type: object
          required: [fault, effect]
          properties: {fault: {type: integer}, effect: {type: string}}
        findings: {type: array, items: {$ref: "#/components/schemas/Finding"}}
        request: {$ref: "#/components/schemas/Message"}
        response: {$ref: "#/components/schemas/Message"}

    Message:
      type: object
      required: [headers, body, size, truncated]
      properties:
        headers: {type: object, additionalProperties: {type: string}}
        body: {type: string, description: Uncompressed and without credentials.}
        size: {type: integer, description: Of the whole body.}
        truncated: {type: boolean}

    Finding:
      type: object
      required: [level, detail]
      properties:
        level: {$ref: "#/components/schemas/Level"}
        side: {type: string, enum: [request, reply], description: The message that it is about.}
        detail: {type: string}
        cause: {type: string}
        clause: {type: string}
        params:
          type: array
          items: {type: string}
          description: "JSON Pointers into the body, `query: name`, `header: name` or `{variable}`."
        reasons: {type: object, additionalProperties: {type: string}, description: For each of params.}

    Grade: {type: string, enum: [pass, warn, fail]}

    Verdict:
      type: object
      required: [client, verdict, count, errors, warnings, documents, operations]
      properties:
        client: {type: string}
        verdict: {$ref: "#/components/schemas/Grade"}
        count: {type: integer, description: Its entries in the journal.}
        errors: {type: integer}
        warnings: {type: integer}
        documents: {type: array, items: {type: string}, description: What its messages were checked against.}
        operations: {type: array, items: {$ref: "#/components/schemas/OperationVerdict"}}

    OperationVerdict:
      type: object
      required: [operation, verdict, count, errors, warnings, findings, notes]
      properties:
        operation: {type: string}
        verdict: {$ref: "#/components/schemas/Grade"}
        count: {type: integer}
        errors: {type: integer}
        warnings: {type: integer}
        findings: {type: array, items: {$ref: "#/components/schemas/RecurringFinding"}, description: Errors and warnings.}
        notes: {type: array, items: {$ref: "#/components/schemas/RecurringFinding"}, description: What was ignored or not checked.}

    RecurringFinding:
      allOf:
        - $ref: "#/components/schemas/Finding"
        - type: object
          required: [count, lastEntry]
          properties: {count: {type: integer}, lastEntry: {type: integer}}
