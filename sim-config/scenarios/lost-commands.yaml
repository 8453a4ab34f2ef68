description: The window of S2 is lost on its way, and the uplink comes back only after the handover is due. Hold it, resend, release.
config: n4
start: 2026-01-01T01:55:00Z
duration: 1h20m
timeline:
  - { at: 1m, fault: commands-lost, target: S2, until: 2 min after the 1st handover of L1 }
  - { at: 6m, action: acknowledge, target: command-failed/S2 }
  - { at: 5 min before the 1st handover of L1, action: hold-handover, target: L1 }
  - { at: 4 min before the 1st handover of L1, action: acknowledge, target: all }
  - { at: 3 min after the 1st handover of L1, action: resend, target: S2 }
  - { at: 200 s after the 1st handover of L1, action: release-handover, target: L1 }
expect:
  - { metric: darkS, max: 0 }
  - { metric: overlapS, max: 0 }
  - { metric: alarms, alarm: handover-at-risk/L1, min: 1 }
  - { metric: acknowledgeS, alarm: command-failed/S2, max: 300 }
