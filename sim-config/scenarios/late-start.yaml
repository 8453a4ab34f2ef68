description: Two payloads in a row start 8 s late. After the first, an overlap keeps L1 lit through the second.
config: n4
start: 2026-01-01T02:55:00Z
duration: 4h15m
timeline:
  - { at: 0s, fault: transmitter-starts-late, target: S2, delayS: 8 }
  - { at: 0s, fault: transmitter-starts-late, target: S1, delayS: 8 }
  - { at: 1 min after the 1st handover of L1, action: acknowledge, target: all }
  - { at: 5 min after the 1st handover of L1, action: set-policy, policy: make-before-break, overlapS: 20 }
expect:
  - { metric: darkS, loop: L1, max: 8 }
  - { metric: overlapS, max: 30 }
  - { metric: switchErrorMs, loop: L1, min: 8000, max: 8000 }
  - { metric: alarms, alarm: loop-dark, min: 1, max: 1 }
