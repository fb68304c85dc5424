description: >-
  Two hundred meters that wake for one minute in every hour to send a reading. A command for a
  sleeping meter waits in the network, and one meter dies.
seed: 2
plmn: {mcc: 001, mnc: 01}

cells:
  - id: 00101000001001
    tac: 000010
    position: {lat: 59.910, lon: 10.750}
    radius: 2000
    civicAddress: {country: NO, A3: Oslo, PC: 0150}
  - id: 00101000002001
    tac: 000010
    position: {lat: 59.945, lon: 10.750}
    radius: 2000
    civicAddress: {country: NO, A3: Oslo, PC: 0450}

slices:
  - {id: 3-1e0000, maxUes: 250, maxSessions: 250, afServiceId: metering}

groups:
  - externalGroupId: meters@utility.example
    internalGroupId: 00000010-001-01-01

ues:
  - count: 200
    externalId: meter-001@utility.example
    supi: imsi-001010000100001
    cells: [00101000001001, 00101000002001]
    groups: [meters@utility.example]
    slices: [3-1e0000]
    powerSaving: {activeTime: 60, periodicUpdateTimer: 3600, bufferedPackets: 2}
    ecr:
      allowedPlmnIds: [{mcc: 001, mnc: 01}]
    sessions: [{dnn: metering, type: NON_IP}]

timeline:
  - at: 30
    every: 3600
    group: meters@utility.example
    traffic: {appId: reading, duration: 2, ulVolume: 400, dlVolume: 40}
    vary: 0.1

  - at: 60
    every: 3600
    group: meters@utility.example
    sleep: 3540

  # Buffered now, and delivered when the meter wakes.
  - at: 1800
    ue: meter-007@utility.example
    happening: {type: DOWNLINK_DATA, source: {ipv4Addr: 192.0.2.10, portNumber: 5683}}

  - at: 5400
    ue: meter-013@utility.example
    happening: {type: PURGE}
