description: S2 fails in mid-pass, and automatic cover relights L1 with no operator. It is released when it recovers.
config: n4
settings:
  safety: { autoCover: true }
start: 2026-01-01T03:30:00Z
duration: 4h
timeline:
  - { at: 10m, fault: satellite-failed, target: S2, for: 1h }
expect:
  # The neighbour needs its two seconds to come on.
  - { metric: darkS, loop: L1, max: 2 }
  - { metric: overlapS, max: 0 }
  - { metric: outageS, max: 10 }
  - { metric: alarms, alarm: loop-dark/L1, min: 1, max: 1 }
