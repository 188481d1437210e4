"""A plan of ours that pandapower has confirmed."""

from pathlib import Path

import pandapower as pp

from peers import runpp
from peers.command import Json, gridbalance
from peers.figures import confirm, of_result
from peers.replay import replay
from peers.saved import Saved


def confirmed_plan(grid: Saved, folder: Path, *options: str, utilization: float = 1) -> Json:
    written = folder / "planned.json"
    plan = gridbalance("plan", grid.file, *options, "--utilization", str(utilization), "--write", written)
    replay(grid, plan, utilization)
    confirm(of_result(plan["after"]), runpp.solve(pp.from_json(str(written))))
    return plan


def busiest_line(grid: Saved) -> str:
    flows = {key: abs(p) for key, p in grid.figures.flows.items() if key.startswith("line ")}
    return max(flows, key=flows.__getitem__)
