description: My constellation
epoch: 2026-01-01T00:00:00Z # Runs start here.

constellation:
  n: 2 # Each ground track forms 2n loops.
  loopHours: 4 # A satellite's time in a loop.
  trackLongitudesDeg: [0]

# To fly real satellites, use this constellation instead, and set the epoch near that of their elements:
# constellation:
#   elements: catalogue.tle # TLE, 3LE, or OMM as JSON, CSV, XML or KVN
#   select: [QZS-2, 42965] # Names or catalogue numbers
#   loops: auto # Finds the places that they serve

handover: { policy: simultaneous } # Or make-before-break, or break-before-make.
minElevationDeg: 5

stations: stations.csv

services:
  - { name: trunk, from: Tromso, to: Hobart, mode: any }
