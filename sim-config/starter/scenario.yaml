description: S2 fails an hour before it is due in L1, and its neighbours cover for it.
config: config.yaml
duration: 12h

# Nothing recovers unless the timeline asks. Remove the second step to see the loop go dark.
timeline:
  - { at: 2h, fault: satellite-failed, target: S2 }
  - { at: 2h5m, action: cover, target: S2 }

expect:
  - { metric: darkS, loop: L1, max: 0 } # Seconds with no transmitter on.
