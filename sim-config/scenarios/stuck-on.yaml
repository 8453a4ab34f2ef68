description: S3 stays on after it has handed L1 over, and must be muted before it drifts towards the GSO arc.
config: n4
start: 2026-01-01T02:55:00Z
duration: 20m
timeline:
  - { at: 30 s before the 1st handover of L1, fault: transmitter-stuck-on, target: S3 }
  - { at: 15 s after the 1st handover of L1, action: acknowledge, target: all }
  - { at: 30 s after the 1st handover of L1, action: mute, target: S3 }
expect:
  - { metric: darkS, max: 0 }
  - { metric: overlapS, loop: L1, max: 60 }
  - { metric: outsideLoopS, max: 60 }
  - { metric: acknowledgeS, alarm: two-transmitters/L1, max: 30 }
  - { metric: recoverS, alarm: outside-loop/S3, max: 60 }
