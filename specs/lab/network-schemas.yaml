openapi: 3.0.3
info:
  title: The simulated network's documents
  version: 1.0.0
  description: Shared by the lab API and by scenario files.
paths: {}
components:
  schemas:
    ExternalId:
      description: a name with one @, such as ue1@example.com
      type: string
      maxLength: 255
      pattern: '^[^@/\x00-\x20\x7F-\xA0]+@[^@/\x00-\x20\x7F-\xA0]+$'
    CellId:
      description: MCC, MNC and nine hexadecimal digits for NR or seven for E-UTRA, such as 00101000000001
      type: string
      pattern: '^[0-9]{5,6}[0-9A-Fa-f]{7}([0-9A-Fa-f]{2})?$'
    SliceId:
      description: an SST of 0 to 255 with an optional SD, such as 1 or 2-000001
      type: string
      pattern: '^(25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])(-[0-9A-Fa-f]{6})?$'
    SessionId: {type: integer, minimum: 1, maximum: 255}
    Name: {type: string, minLength: 1, maxLength: 255}
    Count: {type: integer, minimum: 0, maximum: 2147483647}
    Positive: {type: integer, minimum: 1, maximum: 2147483647}
    Bytes: {type: integer, minimum: 0, maximum: 1000000000000000}
    Percent: {type: integer, minimum: 0, maximum: 100}
    Seconds: {type: number, minimum: 0, maximum: 1000000000}
    Metres: {type: number, minimum: 0, maximum: 1000000}
    Ipv4:
      description: an IPv4 address, such as 10.45.0.1
      type: string
      pattern: '^((25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])$'
    Ipv6:
      description: an IPv6 address, such as 2001:db8::1
      type: string
      pattern: '^[0-9A-Fa-f:]{2,39}$'
    Mac:
      description: a MAC address with hyphens, such as 02-00-00-00-00-01
      type: string
      pattern: '^[0-9A-Fa-f]{2}(-[0-9A-Fa-f]{2}){5}$'
    Uuid:
      description: a UUID
      type: string
      pattern: '^[0-9A-Fa-f]{8}(-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}$'
    Plmn:
      type: object
      additionalProperties: false
      required: [mcc, mnc]
      properties:
        mcc: {description: three digits, type: string, pattern: '^[0-9]{3}$'}
        mnc: {description: two or three digits, type: string, pattern: '^[0-9]{2,3}$'}
    Plmns: {type: array, items: {$ref: '#/components/schemas/Plmn'}}
    Position:
      type: object
      additionalProperties: false
      required: [lat, lon]
      properties:
        lat: {type: number, minimum: -90, maximum: 90}
        lon: {type: number, minimum: -180, maximum: 180}
    Endpoint:
      type: object
      additionalProperties: false
      properties:
        ipv4Addr: {$ref: '#/components/schemas/Ipv4'}
        ipv6Addr: {$ref: '#/components/schemas/Ipv6'}
        macAddr: {$ref: '#/components/schemas/Mac'}
        portNumber: {type: integer, minimum: 0, maximum: 65535}

    Cell:
      type: object
      additionalProperties: false
      properties:
        id: {$ref: '#/components/schemas/CellId'}
        tac:
          description: four or six hexadecimal digits
          type: string
          pattern: '^[0-9A-Fa-f]{4}([0-9A-Fa-f]{2})?$'
        gnb: {description: six to eight hexadecimal digits, type: string, pattern: '^[0-9A-Fa-f]{6,8}$'}
        enb: {description: five to seven hexadecimal digits, type: string, pattern: '^[0-9A-Fa-f]{5,7}$'}
        rat: {type: string, enum: [NR, EUTRA, NBIOT, LTE-M]}
        position: {$ref: '#/components/schemas/Position'}
        radius: {$ref: '#/components/schemas/Metres'}
        civicAddress:
          description: The members of a CivicAddress (TS 29.572), such as country, A3 and PC.
          type: object
          additionalProperties: {$ref: '#/components/schemas/Name'}
        congestion: {type: integer, minimum: 0, maximum: 31}
        active: {description: Whether OAM sees its base station as up., type: boolean}
        energyPerMegabyte: {description: In joules., type: number, minimum: 0, maximum: 1000000}
        oam:
          description: An absent figure is not measured.
          type: object
          additionalProperties: false
          properties:
            computingUsage: {$ref: '#/components/schemas/Percent'}
            memoryUsage: {$ref: '#/components/schemas/Percent'}
            diskUsage: {$ref: '#/components/schemas/Percent'}
            resourceUsage: {$ref: '#/components/schemas/Percent'}
            gbrResourceUsage: {$ref: '#/components/schemas/Percent'}
            delayCriticalResourceUsage: {$ref: '#/components/schemas/Percent'}
            sessionSuccessRatio: {$ref: '#/components/schemas/Percent'}
            handoverSuccessRatio: {$ref: '#/components/schemas/Percent'}
            releasedFlowRatio: {$ref: '#/components/schemas/Percent'}
            releasedFlowsPerHour: {$ref: '#/components/schemas/Count'}
            ueThroughput: {description: In bit/s., type: integer, minimum: 0, maximum: 1000000000000000}

    Slice:
      type: object
      additionalProperties: false
      properties:
        id: {$ref: '#/components/schemas/SliceId'}
        maxUes: {$ref: '#/components/schemas/Positive'}
        maxSessions: {$ref: '#/components/schemas/Positive'}
        nsiId: {$ref: '#/components/schemas/Name'}
        afServiceId: {$ref: '#/components/schemas/Name'}
        usage:
          description: Its registered UEs and its sessions.
          readOnly: true
          type: object
          properties: {ues: {type: integer}, sessions: {type: integer}}

    Group:
      type: object
      additionalProperties: false
      properties:
        externalGroupId: {$ref: '#/components/schemas/ExternalId'}
        internalGroupId:
          description: a GroupId of TS 29.571, such as 00000001-001-01-01
          type: string
          pattern: '^[0-9A-Fa-f]{8}-[0-9]{3}-[0-9]{2,3}-([0-9A-Fa-f]{2}){1,10}$'
        members:
          description: If absent from a request, the members stay as they are.
          type: array
          uniqueItems: true
          items: {$ref: '#/components/schemas/ExternalId'}

    Ue:
      type: object
      additionalProperties: false
      properties:
        externalId: {$ref: '#/components/schemas/ExternalId'}
        supi:
          description: imsi- and 5 to 15 digits, or nai- and a name
          type: string
          pattern: '^(imsi-[0-9]{5,15}|nai-[!-~]{1,250})$'
        msisdn: {description: 5 to 15 digits with no plus sign, type: string, pattern: '^[0-9]{5,15}$'}
        imei: {description: 14 or 15 digits, type: string, pattern: '^[0-9]{14,15}$'}
        imeisv: {description: 16 digits, type: string, pattern: '^[0-9]{16}$'}
        ipv4Addr: {$ref: '#/components/schemas/Ipv4'}
        ipv6Addr: {$ref: '#/components/schemas/Ipv6'}
        macAddr: {$ref: '#/components/schemas/Mac'}
        cell: {$ref: '#/components/schemas/CellId'}
        position: {$ref: '#/components/schemas/Position'}
        altitude: {description: In metres., type: number, minimum: -32767, maximum: 32767}
        positionAccuracy: {$ref: '#/components/schemas/Metres'}
        positionFix:
          description: How its position is measured, for the analytics of location accuracy.
          type: object
          additionalProperties: false
          properties:
            method:
              type: string
              enum: [CELLID, ECID, OTDOA, BAROMETRIC_PRESSURE, WLAN, BLUETOOTH, MBS, MOTION_SENSOR, DL_TDOA,
                     DL_AOD, MULTI-RTT, NR_ECID, UL_TDOA, UL_AOA, NETWORK_SPECIFIC]
            indoor: {type: boolean}
            lineOfSight: {type: boolean}
        velocity:
          type: object
          additionalProperties: false
          required: [speed, bearing]
          properties:
            speed: {description: In km/h., type: number, minimum: 0, maximum: 2047}
            bearing: {type: integer, minimum: 0, maximum: 360}
        positioning: {type: string, enum: [ALLOWED, DENIED, UNSUPPORTED]}
        core: {type: string, enum: [5GC, EPC]}
        amf: {$ref: '#/components/schemas/Uuid'}
        smf: {$ref: '#/components/schemas/Uuid'}
        analyticsConsent: {type: boolean}
        revokedConsents:
          description: The purposes of network exposure that its user does not consent to.
          type: array
          uniqueItems: true
          items: {type: string, enum: [NW_CAP_EXPOSURE, EDGEAPP_UE_LOCATION, ENERGY]}
        eventReportCells:
          description: If present, an area event can be requested only for an area that touches one of these.
          type: array
          uniqueItems: true
          items: {$ref: '#/components/schemas/CellId'}
        applicationLayerId: {$ref: '#/components/schemas/Name'}
        storeAndForward:
          description: Present while a satellite serves it in store and forward mode.
          type: object
          additionalProperties: false
          properties:
            deliveryTime: {$ref: '#/components/schemas/Count'}
            feederLink:
              type: object
              additionalProperties: false
              required: [every, duration]
              properties:
                every: {$ref: '#/components/schemas/Positive'}
                duration: {$ref: '#/components/schemas/Positive'}
        state:
          description: It follows from the three flags below, and a new value sets them.
          type: string
          enum: [DEREGISTERED, CONNECTED, IDLE, PSM, EDRX, UNREACHABLE]
        registered: {type: boolean}
        reachable: {type: boolean}
        idle: {type: boolean}
        servingPlmn: {$ref: '#/components/schemas/Plmn'}
        groups: {type: array, uniqueItems: true, items: {$ref: '#/components/schemas/ExternalId'}}
        slices: {type: array, uniqueItems: true, items: {$ref: '#/components/schemas/SliceId'}}
        powerSaving:
          type: object
          additionalProperties: false
          properties:
            mode: {description: With it the timers put the UE to sleep and wake it., type: string, enum: [PSM, EDRX]}
            inactivityTime: {$ref: '#/components/schemas/Positive'}
            pagingTimeWindow: {type: number, minimum: 1, maximum: 1000}
            activeTime: {$ref: '#/components/schemas/Count'}
            periodicUpdateTimer: {$ref: '#/components/schemas/Count'}
            edrxCycleLength: {$ref: '#/components/schemas/Seconds'}
            bufferedPackets: {$ref: '#/components/schemas/Count'}
        ecr: {$ref: '#/components/schemas/Ecr'}
        uavId: {$ref: '#/components/schemas/Name'}
        apis:
          description: The APIs that its serving network supports, each with its features.
          type: object
          additionalProperties: {description: a hexadecimal feature mask, type: string, pattern: '^[0-9A-Fa-f]{0,64}$'}
        lastSeen:
          description: >
            Where and when it was last heard, while it cannot be reached. It also has the last known
            value of each other member that has changed unseen.
          readOnly: true
          type: object
          properties:
            cell: {$ref: '#/components/schemas/CellId'}
            position: {$ref: '#/components/schemas/Position'}
            time: {type: string, format: date-time}
    UeSeries:
      description: >
        The members of a Ue and those below. Identities and addresses count up from them. It needs an
        externalId, an IMSI or an MSISDN.
      type: object
      x-members-of: [Ue]
      properties:
        externalId: {$ref: '#/components/schemas/ExternalId'}
        imsi: {description: 5 to 15 digits, type: string, pattern: '^(imsi-)?[0-9]{5,15}$'}
        count: {type: integer, minimum: 1, maximum: 100000}
        cells: {type: array, minItems: 1, items: {$ref: '#/components/schemas/CellId'}}
        sessions: {type: array, maxItems: 255, items: {$ref: '#/components/schemas/Session'}}
    Ecr:
      description: The enhanced coverage restriction, with at most one of the two lists.
      type: object
      additionalProperties: false
      properties:
        restrictedPlmnIds: {$ref: '#/components/schemas/Plmns'}
        allowedPlmnIds: {$ref: '#/components/schemas/Plmns'}
        ecrDataWbs:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [plmnId]
            properties:
              plmnId: {$ref: '#/components/schemas/Plmn'}
              plmnEcrDataWb:
                type: object
                additionalProperties: false
                minProperties: 1
                properties: {ecModeARestricted: {type: boolean}, ecModeBRestricted: {type: boolean}}

    Session:
      type: object
      additionalProperties: false
      properties:
        ue: {type: string, readOnly: true}
        id: {$ref: '#/components/schemas/SessionId'}
        dnn: {$ref: '#/components/schemas/Name'}
        slice: {$ref: '#/components/schemas/SliceId'}
        type: {type: string, enum: [IPV4, IPV6, IPV4V6, NON_IP, ETHERNET]}
        ipv4Addr: {$ref: '#/components/schemas/Ipv4'}
        ipv6Addr: {$ref: '#/components/schemas/Ipv6'}
        macAddr: {$ref: '#/components/schemas/Mac'}
        ipDomain: {$ref: '#/components/schemas/Name'}
        inactivityTimer: {$ref: '#/components/schemas/Positive'}
        dnai: {$ref: '#/components/schemas/Name'}
        upf: {$ref: '#/components/schemas/Name'}
        redundant: {description: Whether it has redundant transmission on N3., type: boolean}

    Traffic:
      description: A communication that ends now.
      type: object
      additionalProperties: false
      properties:
        session: {$ref: '#/components/schemas/SessionId'}
        appId: {$ref: '#/components/schemas/Name'}
        duration: {$ref: '#/components/schemas/Seconds'}
        ulVolume: {$ref: '#/components/schemas/Bytes'}
        dlVolume: {$ref: '#/components/schemas/Bytes'}
        destination: {$ref: '#/components/schemas/Endpoint'}
        mos: {description: The experienced quality., type: number, minimum: 1, maximum: 5}
        protocol: {type: string, enum: [TCP, UDP]}
        domain: {$ref: '#/components/schemas/Name'}
        url: {type: string, minLength: 1, maxLength: 2000}
        fiveQi: {description: Its 5QI; 9 if absent., type: integer, minimum: 0, maximum: 255}
        delay: {description: Of a packet; in milliseconds., type: number, minimum: 0, maximum: 1000000}
        loss: {description: Of packets; in percent., type: number, minimum: 0, maximum: 100}
        wlan:
          description: Present if it went over a WLAN.
          type: object
          additionalProperties: false
          required: [ssid]
          properties:
            ssid: {$ref: '#/components/schemas/Name'}
            bssid: {$ref: '#/components/schemas/Name'}
            rssi: {description: In dBm., type: integer, minimum: -127, maximum: 0}
            rtt: {description: In milliseconds., type: number, minimum: 0, maximum: 1000000}

    Happening:
      type: object
      additionalProperties: false
      required: [type]
      properties:
        type:
          type: string
          enum: [COMMUNICATION_FAILURE, DOWNLINK_DATA, DDN_FAILURE, CONTACT, PURGE, RADIO_LINK_FAILURE,
                 UNAVAILABILITY, APPLICATION_START, APPLICATION_STOP, SESSION_REJECTION, SIGNALLING]
        cause:
          description: Of a COMMUNICATION_FAILURE. ranNasCause stands alone.
          type: object
          additionalProperties: false
          minProperties: 1
          properties:
            ranNasCause: {$ref: '#/components/schemas/Name'}
            causeType: {$ref: '#/components/schemas/Count'}
            s1ApCause: {$ref: '#/components/schemas/Count'}
            ranapCause: {$ref: '#/components/schemas/Count'}
            bssgpCause: {$ref: '#/components/schemas/Count'}
            gmmCause: {$ref: '#/components/schemas/Count'}
            smCause: {$ref: '#/components/schemas/Count'}
        source: {$ref: '#/components/schemas/Endpoint'}
        session: {$ref: '#/components/schemas/SessionId'}
        maxWaitTime: {$ref: '#/components/schemas/Seconds'}
        duration: {$ref: '#/components/schemas/Positive'}
        appId: {$ref: '#/components/schemas/Name'}
        dnn: {$ref: '#/components/schemas/Name'}
        slice: {$ref: '#/components/schemas/SliceId'}
        backOff: {$ref: '#/components/schemas/Seconds'}
        count: {$ref: '#/components/schemas/Positive'}

    Change:
      description: A merge patch (RFC 7396). The result must be a valid document.
      type: object
      x-members-of: [Ue, Cell, Slice]
      x-merge-patch: true

    Step:
      description: When it runs, one target and one action.
      type: object
      additionalProperties: false
      properties:
        id: {type: integer, readOnly: true}
        start: {description: What its times count from., type: string, format: date-time, readOnly: true}
        runs: {description: How often it has come due., type: integer, readOnly: true}
        next: {description: Absent once it has finished., type: string, format: date-time, readOnly: true}
        refused: {description: How many of its actions the network refused., type: integer, readOnly: true}
        lastRefusal: {type: string, readOnly: true}
        at: {$ref: '#/components/schemas/Seconds'}
        every: {type: number, minimum: 1, maximum: 1000000000}
        times: {$ref: '#/components/schemas/Positive'}
        until: {$ref: '#/components/schemas/Seconds'}
        jitter: {$ref: '#/components/schemas/Seconds'}
        ue: {$ref: '#/components/schemas/ExternalId'}
        group: {$ref: '#/components/schemas/ExternalId'}
        cell: {$ref: '#/components/schemas/CellId'}
        slice: {$ref: '#/components/schemas/SliceId'}
        pick: {description: This many of the group's members at random., type: integer, minimum: 1, maximum: 1000000}
        chance: {description: For each target and run., type: number, minimum: 0, maximum: 1}
        set: {$ref: '#/components/schemas/Change'}
        cycle: {type: array, minItems: 1, items: {$ref: '#/components/schemas/Change'}}
        route: {type: array, minItems: 1, items: {$ref: '#/components/schemas/CellId'}}
        wander: {type: array, minItems: 1, items: {$ref: '#/components/schemas/CellId'}}
        sleep: {$ref: '#/components/schemas/Seconds'}
        establish: {$ref: '#/components/schemas/Session'}
        release: {$ref: '#/components/schemas/SessionId'}
        traffic: {$ref: '#/components/schemas/Traffic'}
        vary: {description: "The share by which volumes and duration, or a congestion level, vary.", type: number, minimum: 0, maximum: 1}
        happening: {$ref: '#/components/schemas/Happening'}

    CellEntry:
      description: A cell, or a file of cells with the members that its rows do not give.
      type: object
      x-members-of: [Cell]
      properties:
        file: {type: string, minLength: 1}
    UeEntry:
      description: A series of UEs, or a file of UEs with the members that its rows do not give.
      type: object
      x-members-of: [Ue, UeSeries]
      properties:
        file: {type: string, minLength: 1}

    Scenario:
      type: object
      additionalProperties: false
      properties:
        description: {type: string}
        extends: {type: string, enum: [default]}
        seed: {$ref: '#/components/schemas/Count'}
        plmn: {$ref: '#/components/schemas/Plmn'}
        cells: {type: array, items: {$ref: '#/components/schemas/CellEntry'}}
        slices: {type: array, items: {required: [id], allOf: [{$ref: '#/components/schemas/Slice'}]}}
        groups: {type: array, items: {required: [externalGroupId], allOf: [{$ref: '#/components/schemas/Group'}]}}
        ues: {type: array, items: {$ref: '#/components/schemas/UeEntry'}}
        timeline: {type: array, items: {$ref: '#/components/schemas/Step'}}
        # These are checked as the lab API checks them, once the 3GPP documents are loaded.
        nfs: {type: array, items: {type: object, x-free-form: true}}
        faults: {type: array, items: {type: object, x-free-form: true}}
        stubs: {type: array, items: {type: object, x-free-form: true}}
