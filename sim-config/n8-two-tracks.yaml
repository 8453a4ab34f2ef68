description: "8 loops, 18 satellites on two ground tracks"
epoch: 2026-01-01T00:00:00Z

constellation:
  n: 2
  loopHours: 8
  trackLongitudesDeg: [0, 90]

stations:
  - { name: North Pole, latDeg: 90, lonDeg: 0, altM: 0 }
  - { name: Svalbard, latDeg: 78.23, lonDeg: 15.39, altM: 500 }
  - { name: London, latDeg: 51.51, lonDeg: -0.13, altM: 20 }
  - { name: Tokyo, latDeg: 35.68, lonDeg: 139.69, altM: 40 }
  - { name: Santiago, latDeg: -33.45, lonDeg: -70.67, altM: 570 }
  - { name: Sydney, latDeg: -33.87, lonDeg: 151.21, altM: 40 }
  - { name: South Pole, latDeg: -90, lonDeg: 0, altM: 2835 }
  # These gateways join every station to every other throughout the passes.
  - { name: Inuvik, latDeg: 68.36, lonDeg: -133.72, altM: 20, role: gateway }
  - { name: Fortaleza, latDeg: -3.73, lonDeg: -38.53, altM: 20, role: gateway }
  - { name: Nairobi, latDeg: -1.29, lonDeg: 36.82, altM: 1795, role: gateway }
  - { name: Singapore, latDeg: 1.35, lonDeg: 103.82, altM: 20, role: gateway }
  - { name: Kiritimati, latDeg: 1.87, lonDeg: -157.43, altM: 3, role: gateway }
  - { name: McMurdo, latDeg: -77.85, lonDeg: 166.67, altM: 20, role: gateway }

services:
  - { name: polar-link, from: Svalbard, to: Sydney, mode: any }
  - { name: pole-to-pole, from: North Pole, to: South Pole, mode: inter-loop }
  - { name: pacific-trunk, from: Tokyo, to: Santiago, mode: gateway }
