description: The clock of S2 is 20 s ahead. It comes on early, and would leave L1 dark by going off early, unless the next handover overlaps.
config: n4
start: 2026-01-01T02:55:00Z
duration: 4h15m
timeline:
  - { at: 0s, fault: adapter-clock-offset, target: S2, offsetS: 20 }
  - { at: 10 s after the 1st handover of L1, action: acknowledge, target: all }
  - { at: 10 min before the 2nd handover of L1, action: set-policy, policy: make-before-break, overlapS: 40 }
expect:
  - { metric: darkS, max: 0 }
  - { metric: overlapS, loop: L1, min: 20, max: 80 }
  - { metric: acknowledgeS, alarm: two-transmitters/L1, max: 60 }
