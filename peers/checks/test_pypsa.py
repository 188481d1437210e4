"""Our power flow beside PyPSA's, on all the files that it exports."""

from pathlib import Path

import pypsa
import pytest

from peers.command import gridbalance, run
from peers.figures import confirm, of_result
from peers.pypsa_networks import NETWORKS, Network, solve


def export(network: Network, folder: Path, form: str = "csv") -> list[Path]:
    if form == "excel":
        network.export_to_excel(folder / "network.xlsx")
    else:
        network.export_to_csv_folder(folder)
    return sorted(folder.iterdir())


@pytest.mark.parametrize("name", NETWORKS)
@pytest.mark.parametrize("form", ["csv", "excel"])
@pytest.mark.parametrize("results", ["bare", "solved"])
def test_export(name: str, form: str, results: str, tmp_path: Path) -> None:
    network = NETWORKS[name]()
    if results == "solved":
        network.pf()
    files = export(network, tmp_path, form)
    confirm(of_result(gridbalance("flow", *files)), solve(network, run("convert", *files, "--grid")))


# The first has a column `active`, and the second gets one.
@pytest.mark.parametrize("name", ["feeder", "cigre_mv"])
def test_written_plan(name: str, tmp_path: Path) -> None:
    files = export(NETWORKS[name](), tmp_path)
    grid = run("convert", *files, "--grid")
    plan = gridbalance("plan", *files, "--objective", "min-losses", "--write", tmp_path / "lines.csv")
    assert plan["actions"]
    confirm(of_result(plan["after"]), solve(pypsa.Network(tmp_path), grid))
