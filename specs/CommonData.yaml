openapi: 3.0.3
info:
  title: Common data
  version: 1.0.0
  description: Types of TS 29.571 that several APIs share. This document has no operations.
paths: {}

components:
  responses:
    Problem:
      description: The request was refused and changed nothing. `cause` and `invalidParams` say why.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/ProblemDetails"}
    Redirect:
      description: Repeat the request at `Location`.
      headers:
        Location: {required: true, schema: {type: string}}
        3gpp-Sbi-Target-Nf-Id:
          description: The NF instance behind `Location`, as `nfinst=<uuid>`.
          schema: {type: string}
      content:
        application/json:
          schema: {$ref: "#/components/schemas/RedirectResponse"}

  schemas:
    # Numbers, time and text (clause 5.2.2)
    Uinteger: {type: integer, minimum: 0}
    Uint16: {type: integer, minimum: 0, maximum: 65535}
    Uint32: {type: integer, minimum: 0, maximum: 4294967295}
    Float: {type: number, format: float}
    Bytes: {type: string, format: byte}
    DateTime: {type: string, format: date-time}
    DurationSec: {type: integer, description: Seconds.}
    Uri: {type: string}
    UriScheme:
      anyOf: [{type: string, enum: [http, https]}, {type: string}]
    SupportedFeatures:
      description: A bit mask in hex. Feature n is bit n-1.
      type: string
      pattern: '^[0-9A-Fa-f]*$'
    SamplingRatio: {type: integer, minimum: 1, maximum: 100, description: Percent.}

    # Errors, links and changes (clause 5.2.4)
    ProblemDetails:
      type: object
      properties:
        status: {type: integer}
        title: {type: string}
        detail: {type: string}
        cause: {type: string, description: The error's name in the standard.}
        invalidParams: {type: array, minItems: 1, items: {$ref: "#/components/schemas/InvalidParam"}}
        supportedFeatures: {$ref: "#/components/schemas/SupportedFeatures"}
        type: {$ref: "#/components/schemas/Uri"}
        instance: {$ref: "#/components/schemas/Uri"}
    InvalidParam:
      type: object
      required: [param]
      properties:
        param:
          type: string
          description: "A JSON Pointer into the body, `query: name`, `header: name` or `{pathVariable}`."
        reason: {type: string}
    RedirectResponse:
      type: object
      properties:
        cause: {type: string}
        targetScp: {$ref: "#/components/schemas/Uri"}
        targetSepp: {$ref: "#/components/schemas/Uri"}
    Link:
      type: object
      properties:
        href: {$ref: "#/components/schemas/Uri"}
    LinksValueSchema:
      oneOf:
        - $ref: "#/components/schemas/Link"
        - {type: array, minItems: 1, items: {$ref: "#/components/schemas/Link"}}
    PatchItem:
      description: One operation of a JSON Patch (RFC 6902).
      type: object
      required: [op, path]
      properties:
        op: {$ref: "#/components/schemas/PatchOperation"}
        path: {type: string}
        value: {nullable: true, additionalProperties: true}
        from: {type: string}
    PatchOperation:
      anyOf: [{type: string, enum: [add, remove, replace, move, copy, test]}, {type: string}]
    ChangeItem:
      description: One change to a resource, as a notification reports it.
      type: object
      required: [op, path]
      properties:
        op: {$ref: "#/components/schemas/ChangeType"}
        path: {type: string}
        newValue: {nullable: true, additionalProperties: true}
        origValue: {nullable: true, additionalProperties: true}
        from: {type: string}
    ChangeType:
      anyOf: [{type: string, enum: [ADD, REMOVE, REPLACE, MOVE]}, {type: string}]

    # Addresses (clause 5.2.2)
    Fqdn:
      description: A domain name of at least two labels.
      type: string
      minLength: 4
      maxLength: 253
      pattern: '^([0-9A-Za-z]([-0-9A-Za-z]{0,61}[0-9A-Za-z])?\.)+[A-Za-z]{2,63}\.?$'
    Ipv4Addr:
      description: Dotted decimal, without leading zeros.
      type: string
      pattern: '^((25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])$'
    Ipv6Addr:
      description: Lower case and without leading zeros (first pattern); eight groups or one `::` (second).
      type: string
      allOf:
        - pattern: '^(:|0?|[1-9a-f][0-9a-f]{0,3}):((0?|[1-9a-f][0-9a-f]{0,3}):){0,6}(:|0?|[1-9a-f][0-9a-f]{0,3})$'
        - pattern: '^(([^:]+:){7}[^:]+|(([^:]+:)*[^:]+)?::(([^:]+:)*[^:]+)?)$'
    Ipv6Prefix:
      description: An Ipv6Addr, a slash and a length of up to 128.
      type: string
      allOf:
        - pattern: '^(:|0?|[1-9a-f][0-9a-f]{0,3}):((0?|[1-9a-f][0-9a-f]{0,3}):){0,6}(:|0?|[1-9a-f][0-9a-f]{0,3})/([0-9]{1,2}|1[01][0-9]|12[0-8])$'
        - pattern: '^(([^:]+:){7}[^:]+|(([^:]+:)*[^:]+)?::(([^:]+:)*[^:]+)?)/.+$'
    IpAddr:
      type: object
      oneOf: [{required: [ipv4Addr]}, {required: [ipv6Addr]}, {required: [ipv6Prefix]}]
      properties:
        ipv4Addr: {$ref: "#/components/schemas/Ipv4Addr"}
        ipv6Addr: {$ref: "#/components/schemas/Ipv6Addr"}
        ipv6Prefix: {$ref: "#/components/schemas/Ipv6Prefix"}
    MacAddr48: {type: string, pattern: '^[0-9A-Fa-f]{2}(-[0-9A-Fa-f]{2}){5}$'}

    # Subscribers (clause 5.3.2). The standard leaves the three identities open to new forms.
    Supi: {type: string, pattern: '^.+$', description: "Usually `imsi-<digits>` or `nai-<name>`."}
    Gpsi:
      description: Usually `msisdn-<digits>` or `extid-<local>@<domain>`.
      type: string
      pattern: '^(extid-[^@]+@[^@]+|.+)$'
    Pei: {type: string, pattern: '^.+$', description: "Usually `imei-<digits>` or `imeisv-<digits>`."}
    GroupId:
      description: An internal group, as service id, MCC, MNC and local id.
      type: string
      pattern: '^[0-9A-Fa-f]{8}-[0-9]{3}-[0-9]{2,3}-([0-9A-Fa-f]{2}){1,10}$'

    # Network functions (clauses 5.3.2 and 5.4.2)
    NfInstanceId: {type: string, format: uuid}
    NfGroupId: {type: string}
    NfSetId: {type: string}
    NfServiceSetId: {type: string}
    NFType:
      description: The types of TS 29.510 clause 6.1.6.3.3, or a custom one.
      anyOf:
        - type: string
          enum: [5G_DDNMF, 5G_EIR, AANF, ADRF, AF, AMF, AUSF, BSF, CBCF, CEF, CHF, DCCF, DCSF, DRA,
                 EASDF, GBA_BSF, GMLC, HSS, ICSCF, IMS_AS, IP_SM_GW, LMF, MB_SMF, MB_UPF, MBSF, MBSTF,
                 MF, MFAF, MME, MNPF, MRF, MRFP, N3IWF, NEF, NRF, NSACF, NSSAAF, NSSF, NSWOF, NWDAF,
                 PANF, PCF, PCSCF, PKMF, SCEF, SCP, SCSAS, SCSCF, SEPP, SLPKMF, SMF, SMS_GMSC,
                 SMS_IWMSC, SMS_ROUTER, SMSF, SOR_AF, SPAF, TSCTSF, UCMF, UDM, UDR, UDSF, UPF]
        - type: string
    AmfRegionId: {type: string, pattern: '^[0-9A-Fa-f]{2}$'}
    AmfSetId: {type: string, pattern: '^[0-3][0-9A-Fa-f]{2}$'}
    AmfId: {type: string, pattern: '^[0-9A-Fa-f]{6}$'}
    Guami:
      type: object
      required: [plmnId, amfId]
      properties:
        plmnId: {$ref: "#/components/schemas/PlmnIdNid"}
        amfId: {$ref: "#/components/schemas/AmfId"}

    # Networks, areas and cells (clause 5.4)
    Mcc: {type: string, pattern: '^[0-9]{3}$'}
    Mnc: {type: string, pattern: '^[0-9]{2,3}$'}
    Nid: {type: string, pattern: '^[0-9A-Fa-f]{11}$'}
    PlmnId:
      type: object
      required: [mcc, mnc]
      properties:
        mcc: {$ref: "#/components/schemas/Mcc"}
        mnc: {$ref: "#/components/schemas/Mnc"}
    PlmnIdNid:
      description: A PLMN or, with `nid`, an SNPN.
      type: object
      required: [mcc, mnc]
      properties:
        mcc: {$ref: "#/components/schemas/Mcc"}
        mnc: {$ref: "#/components/schemas/Mnc"}
        nid: {$ref: "#/components/schemas/Nid"}
    Tac: {type: string, pattern: '^([0-9A-Fa-f]{2}){2,3}$'}
    Tai:
      type: object
      required: [plmnId, tac]
      properties:
        plmnId: {$ref: "#/components/schemas/PlmnId"}
        tac: {$ref: "#/components/schemas/Tac"}
        nid: {$ref: "#/components/schemas/Nid"}
    TacRange:
      description: From `start` to `end`, or whatever `pattern` matches (TS 29.510 clause 6.1.6.2.28).
      type: object
      oneOf: [{required: [start, end]}, {required: [pattern]}]
      properties:
        start: {$ref: "#/components/schemas/Tac"}
        end: {$ref: "#/components/schemas/Tac"}
        pattern: {type: string}
    TaiRange:
      type: object
      required: [plmnId, tacRangeList]
      properties:
        plmnId: {$ref: "#/components/schemas/PlmnId"}
        tacRangeList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/TacRange"}}
        nid: {$ref: "#/components/schemas/Nid"}
    EutraCellId: {type: string, pattern: '^[0-9A-Fa-f]{7}$'}
    NrCellId: {type: string, pattern: '^[0-9A-Fa-f]{9}$'}
    Ecgi:
      type: object
      required: [plmnId, eutraCellId]
      properties:
        plmnId: {$ref: "#/components/schemas/PlmnId"}
        eutraCellId: {$ref: "#/components/schemas/EutraCellId"}
        nid: {$ref: "#/components/schemas/Nid"}
    Ncgi:
      type: object
      required: [plmnId, nrCellId]
      properties:
        plmnId: {$ref: "#/components/schemas/PlmnId"}
        nrCellId: {$ref: "#/components/schemas/NrCellId"}
        nid: {$ref: "#/components/schemas/Nid"}
    GNbId:
      type: object
      required: [bitLength, gNBValue]
      properties:
        bitLength: {type: integer, minimum: 22, maximum: 32}
        gNBValue: {type: string, pattern: '^[0-9A-Fa-f]{6,8}$'}
    ENbId:
      type: string
      pattern: '^(S?MacroeNB-[0-9A-Fa-f]{5}|LMacroeNB-[0-9A-Fa-f]{6}|HomeeNB-[0-9A-Fa-f]{7})$'
    NgeNbId: {type: string, pattern: '^(S?MacroNGeNB-[0-9A-Fa-f]{5}|LMacroNGeNB-[0-9A-Fa-f]{6})$'}
    GlobalRanNodeId:
      description: A PLMN and exactly one kind of node id.
      type: object
      required: [plmnId]
      oneOf:
        - required: [gNbId]
        - required: [eNbId]
        - required: [ngeNbId]
        - required: [n3IwfId]
        - required: [wagfId]
        - required: [tngfId]
      properties:
        plmnId: {$ref: "#/components/schemas/PlmnId"}
        nid: {$ref: "#/components/schemas/Nid"}
        gNbId: {$ref: "#/components/schemas/GNbId"}
        eNbId: {$ref: "#/components/schemas/ENbId"}
        ngeNbId: {$ref: "#/components/schemas/NgeNbId"}
        n3IwfId: {type: string, pattern: '^[0-9A-Fa-f]+$'}
        wagfId: {type: string, pattern: '^[0-9A-Fa-f]+$'}
        tngfId: {type: string, pattern: '^[0-9A-Fa-f]+$'}
    AccessType: {type: string, enum: [3GPP_ACCESS, NON_3GPP_ACCESS]}
    RatType:
      anyOf: [{type: string, enum: [NR, EUTRA, NBIOT, LTE-M, WLAN, VIRTUAL, WIRELINE, UTRA, GERA]}, {type: string}]
    ArfcnValueNR: {type: integer, minimum: 0, maximum: 3279165}

    # Slices (clause 5.4.4)
    Sd: {type: string, pattern: '^[0-9A-Fa-f]{6}$', description: A slice differentiator.}
    Snssai:
      type: object
      required: [sst]
      properties:
        sst: {type: integer, minimum: 0, maximum: 255}
        sd: {$ref: "#/components/schemas/Sd"}
    ExtSnssai:
      description: An S-NSSAI that may stand for ranges of SDs, or for all of them.
      type: object
      required: [sst]
      not: {required: [sdRanges, wildcardSd]}
      properties:
        sst: {type: integer, minimum: 0, maximum: 255}
        sd: {$ref: "#/components/schemas/Sd"}
        sdRanges: {type: array, minItems: 1, items: {$ref: "#/components/schemas/SdRange"}}
        wildcardSd: {type: boolean, enum: [true]}
    SdRange:
      type: object
      properties:
        start: {$ref: "#/components/schemas/Sd"}
        end: {$ref: "#/components/schemas/Sd"}

    # Sessions and QoS (clauses 5.4 and 5.5)
    Dnn: {type: string}
    Dnai: {type: string}
    ApplicationId: {type: string}
    PduSessionId: {type: integer, minimum: 0, maximum: 255}
    PduSessionType:
      anyOf: [{type: string, enum: [IPV4, IPV6, IPV4V6, ETHERNET, UNSTRUCTURED]}, {type: string}]
    SscMode:
      anyOf: [{type: string, enum: [SSC_MODE_1, SSC_MODE_2, SSC_MODE_3]}, {type: string}]
    5Qi: {type: integer, minimum: 0, maximum: 255}
    QosResourceType:
      anyOf: [{type: string, enum: [NON_GBR, NON_CRITICAL_GBR, CRITICAL_GBR]}, {type: string}]
    BitRate: {type: string, pattern: '^[0-9]+(\.[0-9]+)? [KMGT]?bps$'}
    PacketDelBudget: {type: integer, minimum: 1, description: Milliseconds.}
    PacketErrRate: {type: string, pattern: '^[0-9]E-[0-9]$'}
    PacketLossRate: {type: integer, minimum: 0, maximum: 1000, description: Tenths of a percent.}
