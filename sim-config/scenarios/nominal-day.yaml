description: A day with no fault. Every handover is on time, and nothing raises an alarm.
config: n4
duration: 24h
expect:
  - { metric: alarms, max: 0 }
  - { metric: darkS, max: 0 }
  - { metric: overlapS, max: 0 }
  - { metric: outsideLoopS, max: 0 }
  - { metric: outageS, max: 0 }
  - { metric: switchErrorMs, max: 1 }
  - { metric: spaceHops, max: 2 }
  - { metric: interLoopLinks, max: 1 }
