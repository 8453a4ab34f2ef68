description: The link to S2 is down across its handover. It has its window already, so the right thing is to wait; a cover would double the loop.
config: n4
start: 2026-01-01T02:50:00Z
duration: 25m
timeline:
  - { at: 3 min before the 1st handover of L1, fault: adapter-link-down, target: S2, for: 8m }
  - { at: 2 min before the 1st handover of L1, action: acknowledge, target: all }
  - { at: 30 s after the 1st handover of L1, action: acknowledge, target: all }
expect:
  - { metric: darkS, max: 0 }
  - { metric: overlapS, max: 0 }
  - { metric: acknowledgeS, alarm: adapter-silent/S2, max: 120 }
  - { metric: acknowledgeS, alarm: loop-unknown/L1, max: 120 }
