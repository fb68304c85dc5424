openapi: 3.0.3
info:
  title: Ranges and lists in NF profiles
  version: 1.0.0
  description: >-
    What several info blocks of TS 29.510 clause 6.1.6.2 use to say whom and where an NF serves.
paths: {}

components:
  schemas:
    # Subscribers
    IdentityRange:
      description: The numbers from `start` to `end`, or the identities that `pattern` matches whole.
      type: object
      oneOf: [{required: [start, end]}, {required: [pattern]}]
      properties:
        start: {type: string, pattern: '^[0-9]+$'}
        end: {type: string, pattern: '^[0-9]+$'}
        pattern: {type: string}
    IdentityRanges: {type: array, minItems: 1, items: {$ref: "#/components/schemas/IdentityRange"}}
    LenientIdentityRange:
      description: An IdentityRange as up to Release 17, whose schema allows any mix of the members.
      type: object
      properties:
        start: {type: string, pattern: '^[0-9]+$'}
        end: {type: string, pattern: '^[0-9]+$'}
        pattern: {type: string}
    LenientIdentityRanges: {type: array, minItems: 1, items: {$ref: "#/components/schemas/LenientIdentityRange"}}
    InternalGroupIdRange:
      type: object
      properties:
        start: {$ref: "CommonData.yaml#/components/schemas/GroupId"}
        end: {$ref: "CommonData.yaml#/components/schemas/GroupId"}
        pattern: {type: string}
    InternalGroupIdRanges: {type: array, minItems: 1, items: {$ref: "#/components/schemas/InternalGroupIdRange"}}
    RoutingIndicator: {type: string, pattern: '^[0-9]{1,4}$'}
    E164Number: {type: string, pattern: '^[0-9]{5,15}$'}

    # Networks and areas
    PlmnRange:
      description: The bounds are an MCC followed by an MNC.
      type: object
      properties:
        start: {type: string, pattern: '^[0-9]{5,6}$'}
        end: {type: string, pattern: '^[0-9]{5,6}$'}
        pattern: {type: string}
    Tais: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Tai"}}
    TaiRanges: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/TaiRange"}}
    LenientTaiRange:
      description: A TaiRange as up to Release 17, whose schema allows any mix of bounds and pattern.
      type: object
      required: [plmnId, tacRangeList]
      properties:
        plmnId: {$ref: "CommonData.yaml#/components/schemas/PlmnId"}
        nid: {$ref: "CommonData.yaml#/components/schemas/Nid"}
        tacRangeList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/LenientTacRange"}}
    LenientTacRange:
      type: object
      properties:
        start: {$ref: "CommonData.yaml#/components/schemas/Tac"}
        end: {$ref: "CommonData.yaml#/components/schemas/Tac"}
        pattern: {type: string}

    # Slices and data networks
    DnnInfoItem:
      type: object
      required: [dnn]
      properties:
        dnn: {type: string, description: "A DNN, or `*` for all."}
    SnssaiInfoItem:
      type: object
      required: [sNssai, dnnInfoList]
      properties:
        sNssai: {$ref: "CommonData.yaml#/components/schemas/ExtSnssai"}
        dnnInfoList: {type: array, minItems: 1, items: {$ref: "#/components/schemas/DnnInfoItem"}}

    # Addresses
    Ipv4Addrs: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Ipv4Addr"}}
    Ipv6Addrs: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Ipv6Addr"}}
    Ipv4AddressRange:
      type: object
      properties:
        start: {$ref: "CommonData.yaml#/components/schemas/Ipv4Addr"}
        end: {$ref: "CommonData.yaml#/components/schemas/Ipv4Addr"}
    Ipv4AddressRanges: {type: array, minItems: 1, items: {$ref: "#/components/schemas/Ipv4AddressRange"}}
    Ipv6PrefixRange:
      type: object
      properties:
        start: {$ref: "CommonData.yaml#/components/schemas/Ipv6Prefix"}
        end: {$ref: "CommonData.yaml#/components/schemas/Ipv6Prefix"}
    Ipv6PrefixRanges: {type: array, minItems: 1, items: {$ref: "#/components/schemas/Ipv6PrefixRange"}}
    PortRange:
      type: object
      required: [start, end]
      properties:
        start: {$ref: "CommonData.yaml#/components/schemas/Uint16"}
        end: {$ref: "CommonData.yaml#/components/schemas/Uint16"}
    LenientFqdn: {type: string, description: "A domain name. Up to Release 16, any text passes for one."}
    DiameterIdentity:
      description: An Fqdn, or the second form, which is that of Releases 15 and 16.
      anyOf:
        - {$ref: "CommonData.yaml#/components/schemas/Fqdn"}
        - {type: string, pattern: '^([0-9A-Za-z][-0-9A-Za-z]+\.)+[a-z]{2,}$'}

    # Vendors
    VendorId: {type: string, pattern: '^[0-9]{6}$', description: An IANA enterprise number.}
