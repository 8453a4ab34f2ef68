description: "6 loops, 16 satellites: every place sees one loop high in the sky"
epoch: 2026-01-01T00:00:00Z

constellation:
  n: 3
  loopHours: 6
  trackLongitudesDeg: [0]

stations:
  - { name: North Pole, latDeg: 90, lonDeg: 0, altM: 0 }
  - { name: Svalbard, latDeg: 78.23, lonDeg: 15.39, altM: 500 }
  - { name: London, latDeg: 51.51, lonDeg: -0.13, altM: 20 }
  - { name: Tokyo, latDeg: 35.68, lonDeg: 139.69, altM: 40 }
  - { name: Santiago, latDeg: -33.45, lonDeg: -70.67, altM: 570 }
  - { name: Sydney, latDeg: -33.87, lonDeg: 151.21, altM: 40 }
  - { name: South Pole, latDeg: -90, lonDeg: 0, altM: 2835 }
  # Each of the 12 pairs of neighbouring loops has a gateway that sees both throughout their passes.
  - { name: Inuvik, latDeg: 68.36, lonDeg: -133.72, altM: 20, role: gateway }
  - { name: Kiruna, latDeg: 67.86, lonDeg: 20.23, altM: 530, role: gateway }
  - { name: Yakutsk, latDeg: 62.03, lonDeg: 129.73, altM: 100, role: gateway }
  - { name: Kourou, latDeg: 5.16, lonDeg: -52.65, altM: 10, role: gateway }
  - { name: Accra, latDeg: 5.6, lonDeg: -0.19, altM: 60, role: gateway }
  - { name: Nairobi, latDeg: -1.29, lonDeg: 36.82, altM: 1795, role: gateway }
  - { name: Guam, latDeg: 13.44, lonDeg: 144.79, altM: 100, role: gateway }
  - { name: Papeete, latDeg: -17.54, lonDeg: -149.57, altM: 10, role: gateway }
  - { name: McMurdo, latDeg: -77.85, lonDeg: 166.67, altM: 20, role: gateway }

services:
  - { name: polar-link, from: Svalbard, to: Sydney, mode: any }
  - { name: pole-to-pole, from: North Pole, to: South Pole, mode: inter-loop }
  - { name: pacific-trunk, from: Tokyo, to: Santiago, mode: gateway }
