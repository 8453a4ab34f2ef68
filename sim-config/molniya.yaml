description: "2 loops, over Asia and North America, served in turn by 4 satellites in Molniya orbits"
epoch: 2026-01-01T00:00:00Z

constellation:
  # Made up: four planes 90° apart share one ground track, and each satellite has an apogee at both places every day.
  # Two nodes lie 0.3° east of that, so that the partners of a handover miss each other by 250 km or more.
  elements: elements/molniya.3le
  loops:
    - { id: East, satellites: ["MOLNIYA-*"], lonDeg: 80 }
    - { id: West, satellites: ["MOLNIYA-*"], lonDeg: -100 }

stations: stations/arctic.csv

services:
  - { name: steppe-link, from: Astana, to: Ulaanbaatar }
  - { name: over-the-pole, from: Delhi, to: Mexico City, mode: gateway }
