description: >-
  A drone flies east across a border. It opens a video session, roams, loses its radio link for
  half a minute, and lands.
plmn: {mcc: 001, mnc: 01}

cells:
  - {id: 00101000001001, tac: 000001, position: {lat: 47.50, lon: 7.50}, radius: 1500}
  - {id: 00101000002001, tac: 000002, position: {lat: 47.50, lon: 7.54}, radius: 1500}
  - {id: 999990000a1001, tac: 0000a1, position: {lat: 47.50, lon: 7.58}, radius: 1500}

slices:
  - {id: 1}
  - {id: 2-000001, maxUes: 4, maxSessions: 4}

ues:
  - externalId: drone@uas.example
    msisdn: 15555550301
    uavId: LAB-UAV-0001
    position: {lat: 47.50, lon: 7.50}
    positionAccuracy: 5
    slices: [2-000001, 1]
    sessions: [{dnn: control}]

timeline:
  - at: 10
    ue: drone@uas.example
    establish: {id: 2, dnn: video, slice: 1, type: IPV6}

  # A position alone moves a UE to the nearest cell.
  - at: 60
    every: 60
    times: 4
    ue: drone@uas.example
    cycle:
      - {position: {lat: 47.50, lon: 7.515}, velocity: {speed: 68, bearing: 90}}
      - {position: {lat: 47.50, lon: 7.530}}
      - {position: {lat: 47.50, lon: 7.545}}
      - {position: {lat: 47.50, lon: 7.565}, servingPlmn: {mcc: 999, mnc: 99}}

  - {at: 250, ue: drone@uas.example, happening: {type: RADIO_LINK_FAILURE}}
  - at: 250
    ue: drone@uas.example
    happening: {type: COMMUNICATION_FAILURE, cause: {ranNasCause: radio-connection-with-ue-lost}}
  - {at: 250, ue: drone@uas.example, sleep: 30}

  - {at: 300, ue: drone@uas.example, release: 2}
  - {at: 300, ue: drone@uas.example, set: {position: {lat: 47.50, lon: 7.58}, velocity: null}}
  - {at: 360, ue: drone@uas.example, set: {registered: false}}
