"""The checks can fail: each is given a true result with one thing made wrong."""

import copy
from collections.abc import Callable
from functools import cache

import pytest

from peers.command import Json, gridbalance
from peers.figures import confirm, of_result
from peers.planned import busiest_line
from peers.replay import replay
from peers.saved import saved


def nudge(item: Json, key: str, by: float = 3e-6) -> None:
    item[key] += by


def marked_step(plan: Json) -> Json:
    steps: list[Json] = plan["actions"]
    return next(step for step in steps if "violation" in step)


def mark_the_last_step(plan: Json) -> None:
    bus = next(bus for bus in plan["after"]["buses"] if bus["voltage"])
    plan["actions"][-1]["violation"] = {"id": bus["id"], "value": bus["voltage"]}


def swap_steps(plan: Json, first: int) -> None:
    steps = plan["actions"]
    steps[first], steps[first + 1] = steps[first + 1], steps[first]


def drop_last_steps(plan: Json, count: int) -> None:
    del plan["actions"][-count:]


Spoil = Callable[[Json], object]

# By the message that each must give.
WRONG_FLOWS: dict[str, Spoil] = {
    "Voltage of bus 5": lambda flow: nudge(flow["buses"][5], "voltage"),
    "Angle of bus 5": lambda flow: nudge(flow["buses"][5], "angle", 1e-4),
    "Only one side supplies": lambda flow: flow["buses"][5].update(voltage=None),
    "Loading of line 3": lambda flow: nudge(flow["branches"][3], "loading"),
    "Loading of line 4": lambda flow: flow["branches"][4].update(loading=None),
    "Flow of line 3": lambda flow: nudge(flow["branches"][3], "p"),
    "Losses": lambda flow: nudge(flow, "losses"),
    "Dark": lambda flow: nudge(flow, "unsupplied"),
}

WRONG_PLANS: dict[str, Spoil] = {
    "Voltage of bus 7": lambda plan: nudge(plan["after"]["buses"][7], "voltage"),
    "Voltage of bus 9": lambda plan: nudge(plan["before"]["buses"][9], "voltage"),
    "is not the losses": lambda plan: nudge(plan, "value"),
    "is above the value": lambda plan: nudge(plan, "bound", 0.01),
    "Step 1 interrupts": lambda plan: swap_steps(plan, 0),
    "Step 2 leaves a new loop closed": lambda plan: swap_steps(plan, 1),
    "ends with a new loop": lambda plan: drop_last_steps(plan, 1),
    "Voltage of bus": lambda plan: drop_last_steps(plan, 2),
    "is marked, but does bus 0 no harm": mark_the_last_step,
}

WRONG_MARKS: dict[str, Spoil] = {
    "is not marked, but harms": lambda plan: marked_step(plan).pop("violation"),
    "is marked {": lambda plan: nudge(marked_step(plan)["violation"], "value"),
}


@cache
def true_plan(name: str, *options: str) -> Json:
    plan = gridbalance("plan", saved(name).file, *options)
    replay(saved(name), plan)
    return plan


def spoilt(result: Json, spoil: Spoil) -> Json:
    wrong = copy.deepcopy(result)
    spoil(wrong)
    return wrong


@pytest.mark.parametrize("message", WRONG_FLOWS)
def test_wrong_flow(message: str) -> None:
    grid = saved("cigre_mv")
    wrong = spoilt(grid.our_flow, WRONG_FLOWS[message])
    with pytest.raises(AssertionError, match=message):
        confirm(of_result(wrong), grid.figures)


@pytest.mark.parametrize("message", WRONG_PLANS)
def test_wrong_plan(message: str) -> None:
    wrong = spoilt(true_plan("case33bw", "--objective", "min-losses"), WRONG_PLANS[message])
    with pytest.raises(AssertionError, match=message):
        replay(saved("case33bw"), wrong)


@pytest.mark.parametrize("message", WRONG_MARKS)
def test_wrong_mark(message: str) -> None:
    grid = saved("1-MV-rural--2-sw")
    wrong = spoilt(true_plan("1-MV-rural--2-sw", "--lost", busiest_line(grid)), WRONG_MARKS[message])
    with pytest.raises(AssertionError, match=message):
        replay(grid, wrong)


def test_plan_beyond_a_limit() -> None:
    plan = true_plan("oberrhein", "--objective", "min-losses", "--max-actions", "2")
    with pytest.raises(AssertionError, match=r"harms|breaks a limit"):
        replay(saved("oberrhein"), plan, utilization=0.5)
