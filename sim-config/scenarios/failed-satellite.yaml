description: S2 fails ten minutes before it is due in L1. Its neighbours cover its whole pass.
config: n4
start: 2026-01-01T02:45:00Z
duration: 5h
timeline:
  - { at: 10 min before the 1st handover of L1, fault: satellite-failed, target: S2 }
  - { at: 9 min before the 1st handover of L1, action: acknowledge, target: all }
  - { at: 8 min before the 1st handover of L1, action: cover, target: S2 }
expect:
  - { metric: darkS, max: 0 }
  - { metric: overlapS, max: 0 }
  - { metric: outageS, max: 0 }
  - { metric: acknowledgeS, alarm: device-fault/S2, max: 120 }
  - { metric: recoverS, alarm: handover-at-risk/L1, max: 600 }
