description: A month with automatic cover. Alone it is nominal; with --runs it is a campaign at these rates.
config: n4
settings:
  tickS: 60
  safety: { autoCover: true }
duration: 30d
rates:
  - { fault: satellite-failed, perDay: 0.005, for: 12h }
  - { fault: transmitter-fails-to-start, perDay: 0.002, for: 6h }
  - { fault: commands-lost, perDay: 0.02, for: 20m, probability: 0.5 }
  - { fault: gateway-down, perDay: 0.03, for: 2h }
  - { fault: inter-loop-link-down, perDay: 0.03, for: 1h }
  - { fault: antenna-stalled, target: Svalbard, perDay: 0.02, for: 3h }
expect:
  # 99.9% of the month.
  - { metric: outageS, max: 2592 }
