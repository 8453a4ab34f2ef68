description: With a strict GSO limit, a handover can be moved a little and no more, and a cover leaves part of the pass dark.
config: n4
settings:
  safety: { minGsoSeparationDeg: 45 }
start: 2026-01-01T02:30:00Z
duration: 9h
timeline:
  - { at: 1m, action: move-handover, target: L1, byS: 7200, refused: true }
  - { at: 2m, action: move-handover, target: L1, byS: 300 }
  - { at: 1h, fault: satellite-failed, target: S1 }
  - { at: 1h1m, action: cover, target: S1 }
expect:
  - { metric: alarms, alarm: near-gso, max: 0 }
  - { metric: darkS, loop: L1, min: 1, max: 11000 }
  - { metric: outsideLoopS, max: 0 }
