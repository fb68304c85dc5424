openapi: 3.0.3
info:
  title: Places and areas
  version: "1"
  description: >
    How the APIs say where something is: shapes on the WGS 84 ellipsoid (TS 29.572), postal
    addresses, sets of cells and tracking areas (TS 29.122, TS 29.554) and a UE's place in the
    radio network (TS 29.571).
paths: {}
components:
  schemas:
    # Areas

    LocationArea:
      description: An area in EPS terms. It is the union of everything listed.
      type: object
      properties:
        cellIds: {type: array, minItems: 1, items: {type: string}}
        enodeBIds: {type: array, minItems: 1, items: {type: string}}
        trackingAreaIds: {type: array, minItems: 1, items: {type: string}}
        routingAreaIds: {type: array, minItems: 1, items: {type: string}}
        geographicAreas: {type: array, minItems: 1, items: {$ref: "#/components/schemas/GeographicArea"}}
        civicAddresses: {type: array, minItems: 1, items: {$ref: "#/components/schemas/CivicAddress"}}
    LocationArea5G:
      description: An area in 5GS terms. It is the union of everything listed.
      type: object
      properties:
        nwAreaInfo: {$ref: "#/components/schemas/NetworkAreaInfo"}
        geographicAreas: {type: array, items: {$ref: "#/components/schemas/GeographicArea"}}
        civicAddresses: {type: array, items: {$ref: "#/components/schemas/CivicAddress"}}
    NetworkAreaInfo:
      description: Tracking areas, base stations and cells.
      type: object
      properties:
        tais: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Tai"}}
        gRanNodeIds: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/GlobalRanNodeId"}}
        ncgis: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Ncgi"}}
        ecgis: {type: array, minItems: 1, items: {$ref: "CommonData.yaml#/components/schemas/Ecgi"}}

    # Shapes. Lengths are metres; angles are degrees clockwise from north.

    GeographicArea:
      description: One shape. Its `shape` member says which.
      anyOf:
        - $ref: "#/components/schemas/Point"
        - $ref: "#/components/schemas/PointUncertaintyCircle"
        - $ref: "#/components/schemas/PointUncertaintyEllipse"
        - $ref: "#/components/schemas/Polygon"
        - $ref: "#/components/schemas/PointAltitude"
        - $ref: "#/components/schemas/PointAltitudeUncertainty"
        - $ref: "#/components/schemas/EllipsoidArc"
    SupportedGADShapes:
      anyOf:
        - type: string
          enum: [POINT, POINT_UNCERTAINTY_CIRCLE, POINT_UNCERTAINTY_ELLIPSE, POLYGON,
                 POINT_ALTITUDE, POINT_ALTITUDE_UNCERTAINTY, ELLIPSOID_ARC]
        - type: string
    Point:
      type: object
      required: [shape, point]
      properties:
        shape: {$ref: "#/components/schemas/SupportedGADShapes"}
        point: {$ref: "#/components/schemas/GeographicalCoordinates"}
    PointUncertaintyCircle:
      description: A disc of radius `uncertainty`.
      type: object
      required: [shape, point, uncertainty]
      properties:
        shape: {$ref: "#/components/schemas/SupportedGADShapes"}
        point: {$ref: "#/components/schemas/GeographicalCoordinates"}
        uncertainty: {$ref: "#/components/schemas/Uncertainty"}
    PointUncertaintyEllipse:
      type: object
      required: [shape, point, uncertaintyEllipse, confidence]
      properties:
        shape: {$ref: "#/components/schemas/SupportedGADShapes"}
        point: {$ref: "#/components/schemas/GeographicalCoordinates"}
        uncertaintyEllipse: {$ref: "#/components/schemas/UncertaintyEllipse"}
        confidence: {$ref: "#/components/schemas/Confidence"}
    Polygon:
      description: The last corner joins the first.
      type: object
      required: [shape, pointList]
      properties:
        shape: {$ref: "#/components/schemas/SupportedGADShapes"}
        pointList:
          type: array
          minItems: 3
          maxItems: 15
          items: {$ref: "#/components/schemas/GeographicalCoordinates"}
    PointAltitude:
      type: object
      required: [shape, point, altitude]
      properties:
        shape: {$ref: "#/components/schemas/SupportedGADShapes"}
        point: {$ref: "#/components/schemas/GeographicalCoordinates"}
        altitude: {$ref: "#/components/schemas/Altitude"}
    PointAltitudeUncertainty:
      type: object
      required: [shape, point, altitude, uncertaintyEllipse, uncertaintyAltitude, confidence]
      properties:
        shape: {$ref: "#/components/schemas/SupportedGADShapes"}
        point: {$ref: "#/components/schemas/GeographicalCoordinates"}
        altitude: {$ref: "#/components/schemas/Altitude"}
        uncertaintyEllipse: {$ref: "#/components/schemas/UncertaintyEllipse"}
        uncertaintyAltitude: {$ref: "#/components/schemas/Uncertainty"}
        confidence: {$ref: "#/components/schemas/Confidence"}
    EllipsoidArc:
      description: A sector of a ring that starts at `innerRadius` and is `uncertaintyRadius` wide.
      type: object
      required: [shape, point, innerRadius, uncertaintyRadius, offsetAngle, includedAngle, confidence]
      properties:
        shape: {$ref: "#/components/schemas/SupportedGADShapes"}
        point: {$ref: "#/components/schemas/GeographicalCoordinates"}
        innerRadius: {type: integer, format: int32, minimum: 0, maximum: 327675}
        uncertaintyRadius: {$ref: "#/components/schemas/Uncertainty"}
        offsetAngle: {$ref: "#/components/schemas/Angle"}
        includedAngle: {$ref: "#/components/schemas/Angle"}
        confidence: {$ref: "#/components/schemas/Confidence"}
    GeographicalCoordinates:
      type: object
      required: [lat, lon]
      properties:
        lat: {type: number, format: double, minimum: -90, maximum: 90}
        lon: {type: number, format: double, minimum: -180, maximum: 180}
    UncertaintyEllipse:
      type: object
      required: [semiMajor, semiMinor, orientationMajor]
      properties:
        semiMajor: {$ref: "#/components/schemas/Uncertainty"}
        semiMinor: {$ref: "#/components/schemas/Uncertainty"}
        orientationMajor: {type: integer, minimum: 0, maximum: 180}
    Uncertainty: {type: number, format: float, minimum: 0}
    Altitude: {type: number, format: double, minimum: -32767, maximum: 32767}
    Angle: {type: integer, minimum: 0, maximum: 360}
    Confidence: {description: Per cent., type: integer, minimum: 0, maximum: 100}

    CivicAddress:
      description: A postal address in the elements of RFC 4776 and RFC 5139.
      type: object
      properties:
        # From the country down to the street.
        country: {type: string}
        A1: {type: string}
        A2: {type: string}
        A3: {type: string}
        A4: {type: string}
        A5: {type: string}
        A6: {type: string}
        # The road.
        RD: {type: string}
        RDSEC: {type: string}
        RDBR: {type: string}
        RDSUBBR: {type: string}
        PRD: {type: string}
        POD: {type: string}
        PRM: {type: string}
        POM: {type: string}
        STS: {type: string}
        # The house and what is in it.
        HNO: {type: string}
        HNS: {type: string}
        BLD: {type: string}
        FLR: {type: string}
        UNIT: {type: string}
        ROOM: {type: string}
        SEAT: {type: string}
        NAM: {type: string}
        LMK: {type: string}
        LOC: {type: string}
        PLC: {type: string}
        # The post.
        PC: {type: string}
        PCN: {type: string}
        POBOX: {type: string}
        ADDCODE: {type: string}
        # About the address itself.
        method: {type: string}
        providedBy: {type: string}
        usageRules: {type: string}

    # A UE in the radio network

    UserLocation:
      description: Where a UE is, for each access that it uses. sbilab simulates E-UTRA and NR.
      type: object
      properties:
        eutraLocation: {$ref: "#/components/schemas/EutraLocation"}
        nrLocation: {$ref: "#/components/schemas/NrLocation"}
        n3gaLocation: {type: object}
        utraLocation: {type: object}
        geraLocation: {type: object}
    EutraLocation:
      type: object
      required: [tai, ecgi]
      properties:
        tai: {$ref: "CommonData.yaml#/components/schemas/Tai"}
        ecgi: {$ref: "CommonData.yaml#/components/schemas/Ecgi"}
        globalENbId: {$ref: "CommonData.yaml#/components/schemas/GlobalRanNodeId"}
        globalNgenbId: {$ref: "CommonData.yaml#/components/schemas/GlobalRanNodeId"}
        ignoreTai: {type: boolean}
        ignoreEcgi: {type: boolean}
        ageOfLocationInformation: {$ref: "#/components/schemas/AgeOfLocation"}
        ueLocationTimestamp: {$ref: "CommonData.yaml#/components/schemas/DateTime"}
        geographicalInformation: {type: string, pattern: "^[0-9A-F]{16}$"}
        geodeticInformation: {type: string, pattern: "^[0-9A-F]{20}$"}
    NrLocation:
      type: object
      required: [tai, ncgi]
      properties:
        tai: {$ref: "CommonData.yaml#/components/schemas/Tai"}
        ncgi: {$ref: "CommonData.yaml#/components/schemas/Ncgi"}
        globalGnbId: {$ref: "CommonData.yaml#/components/schemas/GlobalRanNodeId"}
        ignoreNcgi: {type: boolean}
        ageOfLocationInformation: {$ref: "#/components/schemas/AgeOfLocation"}
        ueLocationTimestamp: {$ref: "CommonData.yaml#/components/schemas/DateTime"}
        geographicalInformation: {type: string, pattern: "^[0-9A-F]{16}$"}
        geodeticInformation: {type: string, pattern: "^[0-9A-F]{20}$"}
    AgeOfLocation: {description: Minutes since the last contact., type: integer, minimum: 0, maximum: 32767}

    VelocityEstimate:
      description: Speeds are km/h. The vertical part and the uncertainties are optional.
      type: object
      required: [hSpeed, bearing]
      properties:
        hSpeed: {type: number, format: float, minimum: 0, maximum: 2047}
        bearing: {$ref: "#/components/schemas/Angle"}
