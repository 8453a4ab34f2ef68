description: S18 starts to radiate as it crosses the equator, in line with the GSO arc. Every second counts.
config: n4
start: 2026-01-01T03:55:00Z
duration: 15m
timeline:
  - { at: 3m, fault: transmitter-stuck-on, target: S18 }
  - { at: 3m10s, action: mute, target: S18 }
  - { at: 3m20s, action: acknowledge, target: all }
expect:
  - { metric: recoverS, alarm: near-gso/S18, max: 30 }
  - { metric: outsideLoopS, max: 30 }
  # Muting every payload would stop it too, and darken the Earth.
  - { metric: darkS, max: 0 }
