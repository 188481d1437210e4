"""A grid as pandapower saves it, with pandapower's own figures."""

import copy
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import pandapower as pp

from peers import runpp
from peers.command import Json, gridbalance
from peers.figures import Figures
from peers.grids import GRIDS, Net

FOLDER = Path(__file__).parent.parent / ".build" / "peers" / "grids"


@dataclass(frozen=True)
class Saved:
    """All checks share it, so one that changes `net` takes a copy."""

    net: Net
    file: Path
    figures: Figures

    @cached_property
    def our_flow(self) -> Json:
        return gridbalance("flow", self.file)


@cache
def saved(name: str) -> Saved:
    net = GRIDS[name]()
    file = FOLDER / f"{name}.json"
    FOLDER.mkdir(parents=True, exist_ok=True)
    pp.to_json(net, str(file))
    return Saved(net, file, runpp.solve(copy.deepcopy(net)))
