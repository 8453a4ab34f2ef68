description: Run 2 of a campaign on month-of-faults with seed 1.
config: n4
settings:
  tickS: 60
  safety:
    autoCover: true
start: 2026-01-01T00:00:00.000Z
duration: 30d
seed: 3915345499
timeline:
  - { at: 20h58m43s, fault: commands-lost, target: S15, probability: 0.5, for: 9m46s }
  - { at: 2d21h21m47s, fault: commands-lost, target: Quito, probability: 0.5, for: 9m27s }
  - { at: 3d9h38m51s, fault: gateway-down, target: McMurdo, for: 40m32s }
  - { at: 4d1h7m12s, fault: satellite-failed, target: S10, for: 13h20m12s }
  - { at: 6d22h24m53s, fault: gateway-down, target: Quito, for: 3m48s }
  - { at: 7d10h41m59s, fault: commands-lost, target: London, probability: 0.5, for: 34m18s }
  - { at: 7d18h55m9s, fault: commands-lost, target: S3, probability: 0.5, for: 4m1s }
  - { at: 8d19h50m50s, fault: transmitter-fails-to-start, target: S1, for: 2h49m40s }
  - { at: 9d7h35m58s, fault: commands-lost, target: S10, probability: 0.5, for: 33m57s }
  - { at: 9d13h15m41s, fault: inter-loop-link-down, target: L3-L4, for: 29m9s }
  - { at: 11d2h35m7s, fault: gateway-down, target: Colombo, for: 1h33m24s }
  - { at: 11d15h28m19s, fault: inter-loop-link-down, target: L3-L4, for: 34m45s }
  - { at: 13d11h9m40s, fault: satellite-failed, target: S3, for: 16h13m41s }
  - { at: 13d22h8m16s, fault: commands-lost, target: Svalbard, probability: 0.5, for: 3m15s }
  - { at: 14d17h53m17s, fault: commands-lost, target: Colombo, probability: 0.5, for: 9m30s }
  - { at: 16d2h57m53s, fault: satellite-failed, target: S7, for: 1d12h27m20s }
  - { at: 16d23h5m44s, fault: gateway-down, target: Colombo, for: 1h42m49s }
  - { at: 18d13h8m6s, fault: transmitter-fails-to-start, target: S10, for: 1h10m53s }
  - { at: 19d14h48m33s, fault: transmitter-fails-to-start, target: S15, for: 5h23m54s }
  - { at: 19d23h3m16s, fault: commands-lost, target: S11, probability: 0.5, for: 6m33s }
  - { at: 20d16h15m57s, fault: inter-loop-link-down, target: L2-L4, for: 19m20s }
  - { at: 20d16h58m35s, fault: commands-lost, target: Santiago, probability: 0.5, for: 16m16s }
  - { at: 21d9h3m21s, fault: transmitter-fails-to-start, target: S6, for: 5h35m3s }
  - { at: 22d5h19m16s, fault: commands-lost, target: Tarawa, probability: 0.5, for: 8m18s }
  - { at: 22d11h10m52s, fault: commands-lost, target: Inuvik, probability: 0.5, for: 9m33s }
  - { at: 23d6h39m28s, fault: commands-lost, target: S14, probability: 0.5, for: 48m33s }
  - { at: 23d18h17m46s, fault: transmitter-fails-to-start, target: S3, for: 1d2h22m57s }
  - { at: 24d10h53m26s, fault: transmitter-fails-to-start, target: S4, for: 1h47m40s }
  - { at: 24d11h26m26s, fault: commands-lost, target: S8, probability: 0.5, for: 20m40s }
  - { at: 25d9h5m36s, fault: commands-lost, target: S12, probability: 0.5, for: 5m34s }
  - { at: 26d19h25m20s, fault: satellite-failed, target: S10, for: 3h13m21s }
  - { at: 28d4h39m12s, fault: commands-lost, target: Quito, probability: 0.5, for: 30m11s }
  - { at: 28d9h16m11s, fault: commands-lost, target: Svalbard, probability: 0.5, for: 32m31s }
  - { at: 28d16h12m50s, fault: commands-lost, target: S8, probability: 0.5, for: 26m22s }
  - { at: 28d17h47m24s, fault: commands-lost, target: North Pole, probability: 0.5, for: 7m37s }
expect:
  - { metric: outageS, max: 2592 }
