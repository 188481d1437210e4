"""The closed loops of a net, by pandapower's own graph. A path between two grid connections is one too."""

import copy
import math
from typing import Any, TypeAlias

import networkx
import pandapower.topology as topology

from peers.command import Json
from peers.grids import Net

Graph: TypeAlias = Any

# By a switch's `et`.
SWITCHED_TABLES = {"l": "line", "t": "trafo"}


def graph_of(net: Net) -> Graph:
    """An edge's key is its table and its index."""
    graph = topology.create_nxgraph(net)
    for index, bus in net.ext_grid.bus[net.ext_grid.in_service].items():
        graph.add_edge("root", bus, key=("ext_grid", index))
    return graph


def count_loops(net: Net) -> int:
    """Only differences mean something, since each three-winding transformer is a triangle."""
    graph = graph_of(net)
    return int(graph.number_of_edges() - len(graph) + networkx.number_connected_components(graph))


def with_loops_opened(net: Net, flow: Json) -> Net:
    """A copy with each loop open where it carries least: what "no harm" is measured against.

    pandapower has no flow for a coupler, so `flow`, which is ours, picks the places.
    """
    carried = {branch["id"]: math.hypot(branch["p"], branch["q"]) for branch in flow["branches"]}
    switch_of = openers(net)
    # Branches in parallel stay closed or open together.
    bundles = networkx.Graph()
    for start, end, (table, index) in graph_of(net).edges(keys=True):
        name = f"{table} {index}"
        known = bundles.get_edge_data(start, end, {"weight": 0, "members": []})
        weight = carried[name] if name in switch_of else math.inf
        bundles.add_edge(start, end, weight=max(weight, known["weight"]), members=[*known["members"], name])
    tree = networkx.maximum_spanning_tree(bundles)
    opened = copy.deepcopy(net)
    for start, end, bundle in bundles.edges(data=True):
        if not tree.has_edge(start, end) and math.isfinite(bundle["weight"]):
            opened.switch.loc[[switch_of[name] for name in bundle["members"]], "closed"] = False
    return opened


def openers(net: Net) -> dict[str, int]:
    """The switch that opens each branch: its first, but a disconnector last."""
    found: dict[str, int] = {}
    for switch in sorted(net.switch.itertuples(), key=lambda each: each.type == "DS"):
        if switch.et == "b":
            found[f"switch {switch.Index}"] = switch.Index
        elif switch.et in SWITCHED_TABLES:
            found.setdefault(f"{SWITCHED_TABLES[switch.et]} {switch.element}", switch.Index)
    return found
