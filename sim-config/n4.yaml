description: "4 loops, 18 satellites: every place on Earth sees one loop"
epoch: 2026-01-01T00:00:00Z

constellation:
  n: 2
  loopHours: 4
  trackLongitudesDeg: [0]

stations:
  - { name: North Pole, latDeg: 90, lonDeg: 0, altM: 0 }
  - { name: Svalbard, latDeg: 78.23, lonDeg: 15.39, altM: 500 }
  - { name: London, latDeg: 51.51, lonDeg: -0.13, altM: 20 }
  - { name: Tokyo, latDeg: 35.68, lonDeg: 139.69, altM: 40 }
  - { name: Santiago, latDeg: -33.45, lonDeg: -70.67, altM: 570 }
  - { name: Sydney, latDeg: -33.87, lonDeg: 151.21, altM: 40 }
  - { name: South Pole, latDeg: -90, lonDeg: 0, altM: 2835 }
  # Each of the 6 pairs of loops has a gateway that sees both throughout their passes.
  - { name: Inuvik, latDeg: 68.36, lonDeg: -133.72, altM: 20, role: gateway }
  - { name: Quito, latDeg: -0.18, lonDeg: -78.47, altM: 2850, role: gateway }
  - { name: Accra, latDeg: 5.6, lonDeg: -0.19, altM: 60, role: gateway }
  - { name: Colombo, latDeg: 6.93, lonDeg: 79.86, altM: 10, role: gateway }
  - { name: Tarawa, latDeg: 1.33, lonDeg: 172.98, altM: 3, role: gateway }
  - { name: McMurdo, latDeg: -77.85, lonDeg: 166.67, altM: 20, role: gateway }

services:
  - { name: polar-link, from: Svalbard, to: Sydney, mode: any }
  - { name: pole-to-pole, from: North Pole, to: South Pole, mode: inter-loop }
  - { name: pacific-trunk, from: Tokyo, to: Santiago, mode: gateway }
