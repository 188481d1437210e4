"""A power flow's figures under our ids, whoever computed them, and how near two must be."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from peers.command import Json

Figure = dict[str, float]

# Per unit, and radians.
VOLTAGE = 1e-6
# These three are relative above 1. Powers are in MW and Mvar.
LOADING = 1e-6
POWER = 1e-6
LOSSES = 1e-6


@dataclass
class Figures:
    """Dark buses and unrated equipment have no entry."""

    voltages: Figure
    degrees: Figure
    loadings: Figure
    # The active power that enters each line and transformer at its first end.
    flows: Figure
    losses: float
    unsupplied: float


def existing(pairs: Iterable[tuple[str, float | None]]) -> Figure:
    return {key: float(value) for key, value in pairs if value is not None and math.isfinite(value)}


def of_result(flow: Json) -> Figures:
    """From a `PowerFlow` of ours."""
    assert flow["converged"], "Our power flow did not converge."
    return Figures(
        voltages=existing((bus["id"], bus["voltage"]) for bus in flow["buses"]),
        degrees=existing((bus["id"], bus["angle"]) for bus in flow["buses"]),
        loadings=existing((each["id"], each["loading"]) for each in flow["branches"] + flow["sources"]),
        flows=existing((branch["id"], branch["p"]) for branch in flow["branches"]),
        losses=flow["losses"],
        unsupplied=flow["unsupplied"],
    )


def is_near(ours: float, theirs: float, tolerance: float) -> bool:
    return abs(ours - theirs) <= tolerance * max(1, abs(theirs))


def confirm(ours: Figures, theirs: Figures) -> None:
    """Fails unless the same buses have supply, and we give each of the peer's figures."""
    assert theirs.voltages, "The peer has no voltages."
    disputed = ours.voltages.keys() ^ theirs.voltages.keys()
    assert not disputed, f"Only one side supplies {sorted(disputed)[:5]}."
    for bus, voltage in theirs.voltages.items():
        assert abs(ours.voltages[bus] - voltage) <= VOLTAGE, f"Voltage of {bus}: {ours.voltages[bus]}, not {voltage}."
        turn = math.remainder(ours.degrees[bus] - theirs.degrees[bus], 360)
        assert abs(math.radians(turn)) <= VOLTAGE, f"Angle of {bus}: off by {turn} degrees."
    confirm_each("Loading", ours.loadings, theirs.loadings, LOADING)
    confirm_each("Flow", ours.flows, theirs.flows, POWER)
    assert is_near(ours.losses, theirs.losses, LOSSES), f"Losses: {ours.losses}, not {theirs.losses}."
    assert is_near(ours.unsupplied, theirs.unsupplied, POWER), f"Dark: {ours.unsupplied}, not {theirs.unsupplied}."


def confirm_each(name: str, ours: Figure, theirs: Figure, tolerance: float) -> None:
    for key, value in theirs.items():
        assert is_near(ours.get(key, math.nan), value, tolerance), f"{name} of {key}: {ours.get(key)}, not {value}."
