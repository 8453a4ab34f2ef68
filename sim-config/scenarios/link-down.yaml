description: The link between L1 and L3 comes and goes. Its services move at once, and it is taken out until it is steady.
config: n4
duration: 30m
timeline:
  - { at: 2m, fault: inter-loop-link-down, target: L1-L3, for: 1m }
  - { at: 4m, fault: inter-loop-link-down, target: L1-L3, for: 15m }
  - { at: 4m30s, action: shelve, target: link-down/L1-L3, forS: 1200 }
  - { at: 5m, action: take-out, target: L1-L3 }
  - { at: 25m, action: put-back, target: L1-L3 }
expect:
  - { metric: outageS, max: 0 }
  - { metric: interLoopLinks, max: 1 }
  - { metric: acknowledgeS, alarm: link-down/L1-L3, max: 300 }
