"""Reads {tle, site, times} as JSON, and writes where Skyfield has each satellite at each time."""

import json
import sys
from datetime import datetime

from skyfield.api import EarthSatellite, load, wgs84

request = json.load(sys.stdin)
# TT - UTC since 2017. This makes UT1 equal to UTC, as the product takes it.
scale = load.timescale(delta_t=69.184)
times = scale.from_datetimes([datetime.fromisoformat(time.replace("Z", "+00:00")) for time in request["times"]])
site = wgs84.latlon(*request["site"])
lines = request["tle"].splitlines()
answer = {}
for name, first, second in zip(lines[0::3], lines[1::3], lines[2::3]):
    satellite = EarthSatellite(first, second, name, scale)
    elevation, azimuth, distance = (satellite - site).at(times).altaz()
    answer[name] = {
        "azimuthDeg": azimuth.degrees.tolist(),
        "elevationDeg": elevation.degrees.tolist(),
        "rangeKm": distance.km.tolist(),
        "positionKm": satellite.at(times).position.km.T.tolist(),
        "velocityKmS": satellite.at(times).velocity.km_per_s.T.tolist(),
    }
json.dump(answer, sys.stdout)
