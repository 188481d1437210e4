"""Least losses by SCIP, on the cone model that docs/peers.md writes out. Figures are per unit of 1 MVA."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, TypeAlias

from pyscipopt import SCIP_PARAMSETTING, Model, quicksum

from peers.command import Json
from peers.race.timing import time_of

Variable: TypeAlias = Any

# SCIP may stop this near its bound, though our side must close its gap.
GAP = 1e-6
KILOWATTS = 1000
# These cost SCIP more than they gain here, as do its slow heuristics. With its defaults it takes ten times as long.
SWITCHED_OFF = {"propagating/obbt/freq": -1, "separating/aggregation/freq": -1, "nlp/disable": True}


@dataclass
class Bus:
    draw: complex
    is_source: bool
    # Of the squared voltage.
    lowest: float
    highest: float


@dataclass
class Arc:
    """A branch, fed from `start`. Each variable is 0 unless the arc is used."""

    branch: str
    start: str
    end: str
    impedance: complex
    used: Variable
    p: Variable
    q: Variable
    squared_current: Variable
    squared_voltage: Variable


def version() -> str:
    model = Model()
    return f"{model.getMajorVersion()}.{model.getMinorVersion()}.{model.getTechVersion()}"


def least_losses(grid: Json, seconds: float) -> Json:
    """Writing the model is not timed."""
    program = Program(grid)
    model = program.model
    model.hideOutput()
    model.setHeuristics(SCIP_PARAMSETTING.FAST)
    model.setParams(SWITCHED_OFF)
    model.setParams({"limits/gap": GAP, "limits/time": seconds, "timing/clocktype": 1, "lp/threads": 1})
    time = time_of(model.optimize)
    if model.getStatus() not in ("optimal", "gaplimit", "timelimit"):
        raise RuntimeError(f"SCIP ended as {model.getStatus()}.")
    proved = model.getStatus() != "timelimit"
    return {
        "time": time,
        "proved": proved,
        "bound": model.getDualbound() / KILOWATTS,
        "closed": [arc.branch for arc in program.arcs if proved and model.getVal(arc.used) > 0.5],
    }


def buses_of(grid: Json) -> dict[str, Bus]:
    draws: dict[str, complex] = defaultdict(complex)
    for load in grid["loads"]:
        draws[load["bus"]] += complex(load["p"], load.get("q", 0))
    held = {source["bus"]: source.get("voltage", 1) for source in grid["sources"]}
    only_falls = all(draw.imag >= 0 for draw in draws.values())
    buses = {}
    for bus in grid["buses"]:
        name = bus["id"]
        highest = min(bus["maxVoltage"], max(held.values())) if only_falls else bus["maxVoltage"]
        buses[name] = Bus(
            draws[name], name in held, held.get(name, bus["minVoltage"]) ** 2, held.get(name, highest) ** 2
        )
    return buses


def check_modelled(grid: Json) -> None:
    is_plain = all(
        branch.get("switches") and branch["x"] >= 0 and not {"g", "b", "ratio", "maxKa", "outOfService"} & branch.keys()
        for branch in grid["branches"]
    )
    is_limited = any("maxMw" in source for source in grid["sources"])
    gives_power = grid["generators"] or any(load["p"] < 0 for load in grid["loads"])
    if not is_plain or is_limited or gives_power or grid["shunts"]:
        raise ValueError("The model has only loads, switchable series impedances and sources with no limit.")


class Program:
    def __init__(self, grid: Json) -> None:
        check_modelled(grid)
        self.model = Model()
        self.buses = buses_of(grid)
        self.voltage = {name: self.model.addVar(lb=bus.lowest, ub=bus.highest) for name, bus in self.buses.items()}
        # No branch carries more than all loads draw at their lowest voltages.
        self.most_current = sum(abs(bus.draw) / bus.lowest**0.5 for bus in self.buses.values())
        self.capacitors = sum(min(bus.draw.imag, 0) for bus in self.buses.values())
        self.arcs: list[Arc] = []
        kilovolts = {bus["id"]: bus["kv"] for bus in grid["buses"]}
        for branch in grid["branches"]:
            self.add_branch(branch, complex(branch["r"], branch["x"]) / kilovolts[branch["to"]] ** 2)
        for name, bus in self.buses.items():
            if not bus.is_source:
                self.add_balance(name)
        self.model.setObjective(quicksum(KILOWATTS * arc.impedance.real * arc.squared_current for arc in self.arcs))

    def add_branch(self, branch: Json, impedance: complex) -> None:
        ways = [(branch["from"], branch["to"]), (branch["to"], branch["from"])]
        arcs = [self.add_arc(branch, start, end, impedance) for start, end in ways if not self.buses[end].is_source]
        self.model.addCons(quicksum(arc.used for arc in arcs) <= 1)
        self.arcs += arcs

    def add_arc(self, branch: Json, start: str, end: str, impedance: complex) -> Arc:
        model, top, draw = self.model, self.buses[start], self.buses[end].draw
        used = model.addVar(vtype="B")
        most_power = self.most_current * top.highest**0.5

        def switched(lowest: float, highest: float) -> Variable:
            variable = model.addVar(lb=min(lowest, 0), ub=highest)
            model.addCons(variable >= lowest * used)
            model.addCons(variable <= highest * used)
            return variable

        p = switched(draw.real, most_power)
        q = switched(max(draw.imag, 0) + self.capacitors, most_power)
        current = switched(0, self.most_current**2)
        voltage = switched(top.lowest, top.highest)
        model.addCons(voltage <= self.voltage[start] - top.lowest * (1 - used))
        model.addCons(voltage >= self.voltage[start] - top.highest * (1 - used))
        model.addCons(p * p + q * q <= voltage * current)
        rating = branch.get("maxMva", most_power)
        if rating < most_power:
            model.addCons(p * p + q * q <= rating**2)
            model.addCons((p - impedance.real * current) ** 2 + (q - impedance.imag * current) ** 2 <= rating**2)
        return Arc(branch["id"], start, end, impedance, used, p, q, current, voltage)

    def add_balance(self, name: str) -> None:
        model, bus = self.model, self.buses[name]
        inward = [arc for arc in self.arcs if arc.end == name]
        outward = [arc for arc in self.arcs if arc.start == name]
        model.addCons(quicksum(arc.used for arc in inward) == 1)
        active = quicksum(arc.p - arc.impedance.real * arc.squared_current for arc in inward)
        model.addCons(active == bus.draw.real + quicksum(arc.p for arc in outward))
        reactive = quicksum(arc.q - arc.impedance.imag * arc.squared_current for arc in inward)
        model.addCons(reactive == bus.draw.imag + quicksum(arc.q for arc in outward))
        model.addCons(self.voltage[name] == quicksum(voltage_at_end(arc) for arc in inward))


def voltage_at_end(arc: Arc) -> Variable:
    drop = 2 * (arc.impedance.real * arc.p + arc.impedance.imag * arc.q)
    return arc.squared_voltage - drop + abs(arc.impedance) ** 2 * arc.squared_current
