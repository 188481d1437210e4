"""Carries out a plan in pandapower, step by step, and holds it to the promises of docs/plan.md."""

import copy

from peers import runpp
from peers.command import Json
from peers.figures import LOADING, LOSSES, VOLTAGE, Figures, confirm, is_near, of_result
from peers.grids import Net
from peers.limits import Limits, limited, limits_of
from peers.loops import count_loops, with_loops_opened
from peers.saved import Saved


def set_state(net: Net, element: str, conducts: bool) -> None:
    table, index = element.split(" ")
    flag = "closed" if table == "switch" else "in_service"
    assert net[table].at[int(index), flag] != conducts, f"{element} is in that state already."
    net[table].at[int(index), flag] = conducts


def replay(grid: Saved, plan: Json, utilization: float = 1) -> None:
    net = copy.deepcopy(grid.net)
    limits = limits_of(net, grid.figures, utilization)
    as_stored = limits.admitting(runpp.solve(with_loops_opened(net, grid.our_flow)))
    for element in plan["lost"]:
        set_state(net, element, conducts=False)
    state = runpp.solve(net)
    confirm(of_result(plan["before"]), state)
    final = of_result(plan["after"])
    harmless = as_stored
    # The state that an outage leaves excuses the steps only if the plan itself needs that excuse.
    if plan["lost"] and as_stored.broken_by(final):
        harmless = as_stored.admitting(runpp.solve(with_loops_opened(net, plan["before"])))

    loops = count_loops(net)
    is_brief = False
    for number, step in enumerate(plan["actions"], 1):
        assert not is_brief or step["action"] == "open", f"Step {number} leaves a new loop closed."
        for switch in step["switches"]:
            set_state(net, switch, conducts=step["action"] == "close")
        loops_now = count_loops(net)
        is_brief = loops_now > loops
        if is_brief:
            assert "violation" not in step, f"Step {number} is marked, but only closes a loop for a moment."
            continue
        earlier, state, loops = state, runpp.solve(net), loops_now
        interrupted = (earlier.voltages.keys() & final.voltages.keys()) - state.voltages.keys()
        assert not interrupted, f"Step {number} interrupts {sorted(interrupted)[:5]}."
        if "violation" in step:
            confirm_mark(number, step["violation"], state, as_stored)
        else:
            confirm_no_harm(number, earlier, state, harmless)
    assert not is_brief, "The plan ends with a new loop closed."

    confirm(final, state)
    confirm_value(plan, state)
    confirm_standard(plan, state, limits, harmless)


def confirm_mark(number: int, violation: Json, state: Figures, as_stored: Limits) -> None:
    key = violation["id"]
    value = limited(state)[key]
    assert is_near(violation["value"], value, VOLTAGE), f"Step {number} is marked {violation}, but {key} has {value}."
    assert as_stored.excess(key, value) > 0, f"Step {number} is marked, but does {key} no harm."


def confirm_no_harm(number: int, earlier: Figures, state: Figures, harmless: Limits) -> None:
    # A step is judged on its own part of the grid, and changes no figure of another.
    was = limited(earlier)
    harmed = {key: now for key, now in harmless.broken_by(state).items() if not is_near(was.get(key, 0), now, 1e-9)}
    assert not harmed, f"Step {number} is not marked, but harms {harmed}."


def confirm_value(plan: Json, final: Figures) -> None:
    value = plan["value"]
    if plan["objective"] == "min-losses":
        assert is_near(value, final.losses, LOSSES), f"The value {value} is not the losses, {final.losses}."
    elif plan["objective"] == "min-actions":
        assert value == len(plan["actions"]), f"The value {value} is not the number of actions."
    else:
        # Equipment that no switching relieves is left out, so the value need not be the highest loading.
        is_loading = value == 0 or any(is_near(value, each, LOADING) for each in final.loadings.values())
        assert is_loading, f"The value {value} is the loading of nothing."
        has_note = any(note["kind"] == "left-out" for note in plan["notes"])
        is_highest = is_near(value, max(final.loadings.values()), LOADING)
        assert is_highest or has_note, f"The value {value} is not the highest loading, and no note says so."
    assert plan["bound"] <= value, f"The bound {plan['bound']} is above the value {value}."


def confirm_standard(plan: Json, final: Figures, limits: Limits, harmless: Limits) -> None:
    keeps_all = not any(note["kind"] == "no-harm" for note in plan["notes"])
    broken = (limits if keeps_all else harmless).broken_by(final)
    assert not broken, f"The final state breaks {'a limit' if keeps_all else 'the promise of no harm'}: {broken}."
