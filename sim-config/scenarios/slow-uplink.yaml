description: Commands to S2 take about a minute. They time out and then arrive, long before the handover needs them.
config: n4
start: 2026-01-01T01:55:00Z
duration: 1h10m
seed: 7
timeline:
  - { at: 1m, fault: commands-delayed, target: S2, delayS: 45, jitterS: 30 }
  - { at: 6m, action: acknowledge, target: all }
expect:
  - { metric: darkS, max: 0 }
  - { metric: switchErrorMs, max: 1 }
  - { metric: recoverS, alarm: command-failed/S2, max: 90 }
  - { metric: alarms, max: 1 }
