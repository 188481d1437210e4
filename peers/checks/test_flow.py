"""Our power flow beside `runpp`, on the files that pandapower saves."""

from pathlib import Path

import pandapower as pp

from peers.command import gridbalance
from peers.figures import confirm, of_result
from peers.saved import Saved


def test_json(grid: Saved) -> None:
    confirm(of_result(grid.our_flow), grid.figures)


def test_excel(grid: Saved, tmp_path: Path) -> None:
    workbook = tmp_path / "grid.xlsx"
    pp.to_excel(grid.net, str(workbook))
    confirm(of_result(gridbalance("flow", workbook)), grid.figures)
