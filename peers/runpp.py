"""pandapower's figures for a net."""

import math
from collections.abc import Iterator

import pandapower as pp

from peers.figures import Figure, Figures, existing
from peers.grids import Net

SIDES = ("hv", "mv", "lv")
FIRST_END = {"line": "p_from_mw", "trafo": "p_hv_mw", "impedance": "p_from_mw"}


def solve(net: Net) -> Figures:
    # The default of 10 iterations and its tolerance are for a quick answer, and this is the reference.
    pp.runpp(net, tolerance_mva=1e-9, max_iteration=50)
    voltages = column(net, "bus", "vm_pu") | column(net, "trafo3w", "vm_internal_pu")
    degrees = column(net, "bus", "va_degree") | column(net, "trafo3w", "va_internal_degree")
    for name, voltage in column(net, "xward", "vm_internal_pu").items():
        voltages[name] = voltage
        degrees[name] = column(net, "xward", "va_internal_degree")[name]
    return Figures(
        voltages=voltages,
        degrees=degrees,
        loadings=existing(loadings(net)),
        flows={key: p for table, end in FIRST_END.items() for key, p in column(net, table, end).items()},
        losses=sum(float(net[f"res_{table}"].pl_mw.sum()) for table in (*FIRST_END, "trafo3w")),
        unsupplied=unsupplied(net),
    )


def column(net: Net, table: str, name: str) -> Figure:
    return existing((f"{table} {index}", value) for index, value in net[f"res_{table}"][name].items())


def loadings(net: Net) -> Iterator[tuple[str, float]]:
    for table in ("line", "trafo"):
        for key, percent in column(net, table, "loading_percent").items():
            yield key, percent / 100
    # pandapower gives only the highest of the three windings, so each is taken from its current.
    for index, trafo in net.trafo3w.iterrows():
        for side in SIDES:
            rated = trafo[f"sn_{side}_mva"] / (math.sqrt(3) * trafo[f"vn_{side}_kv"])
            yield f"trafo3w {index} {side}", net.res_trafo3w.at[index, f"i_{side}_ka"] / rated
    for index, maximum in net.ext_grid.get("max_p_mw", {}).items():
        if maximum is not None and maximum > 0:
            yield f"ext_grid {index}", abs(net.res_ext_grid.p_mw[index]) / maximum


def unsupplied(net: Net) -> float:
    dark = net.res_bus.index[net.res_bus.vm_pu.isna()]
    loads = net.load[net.load.in_service & net.load.bus.isin(dark)]
    return float((loads.p_mw * loads.scaling).sum())
