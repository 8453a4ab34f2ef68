description: The mounts at Tarawa stall, and the satellites walk out of their beams. The trunk finds another way.
config: n4
duration: 1h
timeline:
  - { at: 1m, fault: antenna-stalled, target: Tarawa, for: 45m }
  - { at: 15m, action: acknowledge, target: station-off-target/Tarawa }
  - { at: 16m, action: take-out, target: Tarawa }
  - { at: 50m, action: put-back, target: Tarawa }
expect:
  - { metric: outageS, max: 0 }
  - { metric: acknowledgeS, alarm: station-off-target/Tarawa, max: 900 }
  - { metric: recoverS, alarm: station-off-target/Tarawa, max: 2700 }
