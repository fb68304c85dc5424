description: >-
  The default network through a half-hour rush. The fleet drives round the town, ten more phones
  stream video, and the centre congests and recovers.
extends: default
seed: 1

groups:
  - externalGroupId: commuters@example.com
    internalGroupId: 00000002-001-01-01

ues:
  - count: 10
    externalId: phone01@example.com
    msisdn: 15555550201
    supi: imsi-001010000000201
    cells: [00101000000002, 00101000000008]
    groups: [commuters@example.com]
    slices: [1]
    sessions: [{dnn: internet}]

timeline:
  # The fleet enters a new cell every minute, for ever.
  - at: 60
    every: 60
    group: fleet@example.com
    route: [00101000000002, 00101000000005, 00101000000008,
            00101000000007, 00101000000004, 00101000000001]

  # Every two minutes three commuters turn up somewhere in the centre.
  - at: 120
    every: 120
    until: 1800
    group: commuters@example.com
    pick: 3
    wander: [00101000000004, 00101000000005, 00101000000006]

  - at: 300
    every: 300
    until: 1800
    group: commuters@example.com
    traffic: {appId: video, duration: 240, ulVolume: 200_000, dlVolume: 90_000_000, mos: 4.2}
    vary: 0.25

  - at: 600
    every: 400
    times: 4
    cell: 00101000000005
    cycle:
      - {congestion: 12, oam: {resourceUsage: 70, ueThroughput: 20_000_000}}
      - {congestion: 27, oam: {resourceUsage: 98, ueThroughput: 2_000_000}}
      - {congestion: 9, oam: {resourceUsage: 60, ueThroughput: 30_000_000}}
      - {congestion: 0, oam: {resourceUsage: 25, ueThroughput: 100_000_000}}
