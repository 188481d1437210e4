"""power-grid-model's build and solve, on a grid in our JSON."""

import itertools
import math

from power_grid_model import ComponentType, DatasetType, LoadGenType, PowerGridModel, initialize_array
from power_grid_model.data_types import SingleArray, SingleDataset

from peers.command import Json
from peers.race.timing import median_time

# The short-circuit power, in VA, that makes a source ideal.
STIFF = 1e30


def time_flow(grid: Json) -> Json:
    """Filling the arrays is not timed. The voltages show that both sides solve the same grid."""
    data = input_of(grid)
    nodes = PowerGridModel(data).calculate_power_flow()[ComponentType.node]
    time = median_time(lambda: PowerGridModel(data).calculate_power_flow())
    return {"voltages": nodes["u_pu"].tolist(), "time": time}


def input_of(grid: Json) -> SingleDataset:
    nodes = {bus["id"]: index for index, bus in enumerate(grid["buses"])}
    rows = {
        ComponentType.node: [{"u_rated": 1e3 * bus["kv"]} for bus in grid["buses"]],
        ComponentType.generic_branch: [branch_row(each, nodes) for each in grid["branches"]],
        ComponentType.source: [source_row(each, nodes) for each in grid["sources"]],
        ComponentType.sym_load: [power_row(each, nodes) for each in grid["loads"]],
        ComponentType.sym_gen: [power_row(each, nodes) for each in grid["generators"]],
    }
    # The nodes come first, so that their ids are their places.
    ids = itertools.count()
    return {kind: array_of(kind, [{"id": next(ids), **row} for row in own]) for kind, own in rows.items() if own}


def array_of(kind: ComponentType, rows: list[Json]) -> SingleArray:
    array = initialize_array(DatasetType.input, kind, len(rows))
    for name in rows[0]:
        array[name] = [row[name] for row in rows]
    return array


def branch_row(branch: Json, nodes: dict[str, int]) -> Json:
    def conducts(end: str) -> bool:
        is_cut = any(each.get("open") and each.get("at", end) == end for each in branch.get("switches", []))
        return not is_cut and not branch.get("outOfService")

    return {
        "from_node": nodes[branch["from"]],
        "to_node": nodes[branch["to"]],
        "from_status": conducts("from"),
        "to_status": conducts("to"),
        "r1": branch["r"],
        "x1": branch["x"],
        "g1": 1e-6 * branch.get("g", 0),
        "b1": 1e-6 * branch.get("b", 0),
        "k": branch.get("ratio", 1),
        "theta": math.radians(branch.get("shift", 0)),
    }


def source_row(source: Json, nodes: dict[str, int]) -> Json:
    return {
        "node": nodes[source["bus"]],
        "status": True,
        "u_ref": source.get("voltage", 1),
        "u_ref_angle": math.radians(source.get("angle", 0)),
        "sk": STIFF,
    }


def power_row(element: Json, nodes: dict[str, int]) -> Json:
    return {
        "node": nodes[element["bus"]],
        "status": True,
        "type": LoadGenType.const_power,
        "p_specified": 1e6 * element["p"],
        "q_specified": 1e6 * element.get("q", 0),
    }
