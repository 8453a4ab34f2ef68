description: The gateway at Tarawa goes down for half an hour, and the Pacific trunk takes a longer way.
config: n4
duration: 45m
timeline:
  - { at: 2m, fault: gateway-down, target: Tarawa, for: 30m }
  - { at: 3m, action: acknowledge, target: device-fault/Tarawa }
  - { at: 4m, action: take-out, target: Tarawa }
  - { at: 35m, action: put-back, target: Tarawa }
expect:
  - { metric: outageS, max: 0 }
  - { metric: spaceHops, service: pacific-trunk, min: 3, max: 3 }
  - { metric: acknowledgeS, alarm: device-fault/Tarawa, max: 120 }
