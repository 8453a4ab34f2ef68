description: "1 loop over North America, 3 satellites in Tundra orbits, flown from a 3LE file"
epoch: 2026-01-01T00:00:00Z

constellation:
  # Made up: three planes 120° apart share one ground track, with its apex over 100° W.
  # Two nodes lie 0.3° east of that, so that the partners of a handover miss each other by 150 km or more.
  elements: elements/tundra.3le
  loops:
    - { id: L1, hemisphere: north, satellites: [TUNDRA-1, TUNDRA-2, TUNDRA-3] }

stations: stations/north-america.csv

services:
  - { name: arctic-link, from: Iqaluit, to: Denver }
  - { name: coast-to-coast, from: Seattle, to: Halifax }
