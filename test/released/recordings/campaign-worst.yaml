description: Run 1 of a campaign on week with seed 1.
config: n4
settings:
  tickS: 60
  safety:
    autoCover: true
start: 2026-01-01T00:00:00.000Z
duration: 7d
seed: 579492245
timeline:
  - { at: 7h42m38s, fault: commands-lost, target: Accra, probability: 0.5, for: 45s }
  - { at: 20h34m42s, fault: satellite-failed, target: S10, for: 14h4m35s }
  - { at: 1d6h16m34s, fault: gateway-down, target: Tarawa, for: 24m34s }
  - { at: 1d10h53m5s, fault: commands-lost, target: Sydney, probability: 0.5, for: 17m42s }
  - { at: 1d15h5m3s, fault: commands-lost, target: North Pole, probability: 0.5, for: 18m48s }
  - { at: 2d13h42m, fault: commands-lost, target: Colombo, probability: 0.5, for: 14m52s }
  - { at: 3d2h12m2s, fault: inter-loop-link-down, target: L2-L3, for: 5h13m26s }
  - { at: 3d11h12m40s, fault: transmitter-fails-to-start, target: S1, for: 1h34m55s }
  - { at: 4d11h11s, fault: commands-lost, target: Quito, probability: 0.5, for: 5m49s }
  - { at: 4d16h54m11s, fault: gateway-down, target: Colombo, for: 4m31s }
  - { at: 5d6h7s, fault: commands-lost, target: S2, probability: 0.5, for: 4m49s }
  - { at: 6d16h40m23s, fault: commands-lost, target: S7, probability: 0.5, for: 7m36s }
expect:
  - { metric: outageS, max: 2592 }
