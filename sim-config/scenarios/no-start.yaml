description: S2 accepts its window and then does not come on. S3 is still near, and takes L1 back.
config: n4
start: 2026-01-01T02:55:00Z
duration: 20m
timeline:
  - { at: 1m, fault: transmitter-fails-to-start, target: S2 }
  - { at: 20 s after the 1st handover of L1, action: acknowledge, target: all }
  - { at: 45 s after the 1st handover of L1, action: cover, target: S2 }
expect:
  - { metric: darkS, loop: L1, max: 120 }
  - { metric: overlapS, max: 0 }
  - { metric: acknowledgeS, alarm: loop-dark/L1, max: 60 }
  - { metric: recoverS, alarm: command-failed/S2, max: 120 }
