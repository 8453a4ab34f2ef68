description: "n4 as it could be flown: SGP4, and no two satellites within 50 km"
epoch: 2026-01-01T00:00:00Z

constellation:
  n: 2
  loopHours: 4
  trackLongitudesDeg: [0]
  propagator: sgp4
  minSeparationKm: 50

stations:
  # The partners of a handover drift apart. A 1° beam holds both for seven months, and this one for two years.
  - { name: North Pole, latDeg: 90, lonDeg: 0, altM: 0, antenna: &wide { beamwidthDeg: 3 } }
  - { name: Svalbard, latDeg: 78.23, lonDeg: 15.39, altM: 500, antenna: *wide }
  - { name: London, latDeg: 51.51, lonDeg: -0.13, altM: 20, antenna: *wide }
  - { name: Tokyo, latDeg: 35.68, lonDeg: 139.69, altM: 40, antenna: *wide }
  - { name: Santiago, latDeg: -33.45, lonDeg: -70.67, altM: 570, antenna: *wide }
  - { name: Sydney, latDeg: -33.87, lonDeg: 151.21, altM: 40, antenna: *wide }
  - { name: South Pole, latDeg: -90, lonDeg: 0, altM: 2835, antenna: *wide }
  # Each of the 6 pairs of loops has a gateway that sees both throughout their passes, until the loops drift.
  - { name: Inuvik, latDeg: 68.36, lonDeg: -133.72, altM: 20, role: gateway, antenna: *wide }
  - { name: Quito, latDeg: -0.18, lonDeg: -78.47, altM: 2850, role: gateway, antenna: *wide }
  - { name: Accra, latDeg: 5.6, lonDeg: -0.19, altM: 60, role: gateway, antenna: *wide }
  - { name: Colombo, latDeg: 6.93, lonDeg: 79.86, altM: 10, role: gateway, antenna: *wide }
  - { name: Tarawa, latDeg: 1.33, lonDeg: 172.98, altM: 3, role: gateway, antenna: *wide }
  - { name: McMurdo, latDeg: -77.85, lonDeg: 166.67, altM: 20, role: gateway, antenna: *wide }

services:
  - { name: polar-link, from: Svalbard, to: Sydney, mode: any }
  - { name: pole-to-pole, from: North Pole, to: South Pole, mode: inter-loop }
  - { name: pacific-trunk, from: Tokyo, to: Santiago, mode: gateway }
