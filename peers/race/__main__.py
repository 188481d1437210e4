"""The peers' side of `./build.sh bench peers`. It answers each line of JSON with one, so that the sides take turns."""

import json
import os
import sys
from collections.abc import Callable
from importlib.metadata import distribution, version

import pandapower as pp

from peers.command import Json
from peers.grids import GRIDS
from peers.race import grid_model, scip
from peers.race.timing import median_time
from peers.saved import saved


def describe() -> Json:
    versions = {name: version(name) for name in ("pandapower", "numba", "power-grid-model")}
    return {
        "versions": {**versions, "SCIP": scip.version()},
        "grids": list(GRIDS),
        # Importing that package would look for Octave.
        "feeders": str(distribution("matpower").locate_file("matpower/data")),
    }


def save(name: str) -> Json:
    return {"file": str(saved(name).file)}


def time_runpp(name: str) -> Json:
    net = saved(name).net
    pp.runpp(net)
    if not net._options["numba"]:
        raise RuntimeError("runpp did not use numba.")
    return {"time": median_time(lambda: pp.runpp(net))}


CALLS: dict[str, Callable[..., Json]] = {
    "describe": describe,
    "save": save,
    "runpp": time_runpp,
    "gridModel": grid_model.time_flow,
    "scip": scip.least_losses,
}


def serve() -> None:
    # Whatever the peers print, from C too, goes to standard error.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    for line in sys.stdin:
        name, *arguments = json.loads(line)
        print(json.dumps(CALLS[name](*arguments)), file=answers, flush=True)


serve()
