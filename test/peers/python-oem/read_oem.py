"""Prints, for each file, what the `oem` package reads from it, or its refusal."""

import json
import sys

from astropy.utils import iers
from oem import OrbitEphemerisMessage

# Nothing here needs a newer table of leap seconds than the one that is installed, however old that is.
iers.conf.auto_download = False
iers.conf.auto_max_age = None


def summary(path):
    try:
        message = OrbitEphemerisMessage.open(path)
    except ValueError as error:
        return {"refusal": str(error)}
    return {
        "names": [segment.metadata["OBJECT_NAME"] for segment in message],
        "times": [state.epoch.isot[:23] for state in message.states],
        "states": [[*state.position, *state.velocity] for state in message.states],
    }


print(json.dumps([summary(path) for path in sys.argv[1:]]))
