"""Our plans, replayed by pandapower and loaded from the files that they are written into."""

from pathlib import Path

from peers.planned import busiest_line, confirmed_plan
from peers.saved import Saved, saved


def test_loading(switched: Saved, tmp_path: Path) -> None:
    confirmed_plan(switched, tmp_path)


def test_losses(switched: Saved, tmp_path: Path) -> None:
    # More work would go into the bound, which pandapower cannot confirm.
    confirmed_plan(switched, tmp_path, "--objective", "min-losses", "--work-limit", "10000000")


def test_outage(switched: Saved, tmp_path: Path) -> None:
    confirmed_plan(switched, tmp_path, "--lost", busiest_line(switched))


def test_lost_transformer_with_a_reserve(tmp_path: Path) -> None:
    plan = confirmed_plan(saved("oberrhein"), tmp_path, "--lost", "trafo 114", utilization=0.9)
    assert plan["actions"]
