"""PyPSA's networks for the checks, and its figures for them."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import pandapower.networks
import pypsa

from peers.command import Json
from peers.figures import Figures, existing

Network: TypeAlias = Any


def cigre_mv() -> Network:
    network = pypsa.Network()
    net = pandapower.networks.create_cigre_network_mv(with_der="pv_wind")
    network.import_from_pandapower_net(net, extra_line_data=True)
    return network


def feeder() -> Network:
    """Baran and Wu's, with its ties as lines that are not active."""
    net = pandapower.networks.case33bw()
    network = pypsa.Network()
    network.add("Bus", net.bus.index.map("b{}".format), v_nom=net.bus.vn_kv.values)
    network.add("Generator", "grid", bus="b0", control="Slack")
    for index, load in net.load.iterrows():
        network.add("Load", f"load {index}", bus=f"b{load.bus}", p_set=load.p_mw, q_set=load.q_mvar)
    for index, line in net.line.iterrows():
        ends = {"bus0": f"b{line.from_bus}", "bus1": f"b{line.to_bus}"}
        ohms = {"r": line.r_ohm_per_km * line.length_km, "x": line.x_ohm_per_km * line.length_km}
        network.add("Line", f"line {index}", **ends, **ohms, s_nom=6, active=line.in_service)
    return network


def every_model() -> Network:
    """One of each thing that PyPSA's power flow knows."""
    network = pypsa.Network()
    add = network.add
    add("Bus", "high", v_nom=110, v_mag_pu_set=1.02)
    add("Bus", ["a", "b", "c"], v_nom=20)
    add("Bus", "d", v_nom=20, v_mag_pu_set=1.01)
    add("Bus", ["low", "far"], v_nom=0.4)
    add("Generator", "solar", bus="high", p_set=2, q_set=0.3, p_nom=3)
    add("Generator", "grid", bus="high", control="Slack")
    add("Generator", "turbine", bus="d", control="PV", p_set=1.5)
    add("Generator", "idle", bus="b", p_set=4, active=False)
    core = {"r": 0.004, "x": 0.12, "g": 0.002, "b": -0.01, "s_nom": 25}
    add("Transformer", "tap at bus0", bus0="high", bus1="a", **core, tap_ratio=0.98, phase_shift=2)
    add("Transformer", "tap at bus1", bus0="high", bus1="b", **core, tap_ratio=1.03, tap_side=1, model="pi")
    add("Transformer", "typed", bus0="c", bus1="low", type="0.63 MVA 20/0.4 kV", tap_position=1)
    add("Line", "leaky", bus0="a", bus1="c", r=0.8, x=1.1, g=2e-5, b=3e-4, s_nom=10)
    add("Line", "bare", bus0="b", bus1="d", r=1.2, x=1.9, s_nom=10)
    add("Line", "ring", bus0="c", bus1="d", r=1.5, x=1.4, s_nom=10)
    add("Line", "typed cable", bus0="low", bus1="far", type="NAYY 4x150 SE", length=0.2, num_parallel=2, s_nom=0.3)
    add("Load", ["town", "works", "farm"], bus=["c", "b", "far"], p_set=[4, 3, 0.1], q_set=[1, 0.8, 0.03])
    add("ShuntImpedance", "capacitor", bus="c", g=1e-5, b=2e-3)
    add("StorageUnit", "battery", bus="a", p_set=-0.5, q_set=0.1)
    add("Store", "flywheel", bus="b", p_set=0.2)
    # PyPSA starts flat, and does not converge across the 150 degrees of the standard type.
    network.c.transformer_types.static["phase_shift"] = 0.0
    # This writes out the figures of the standard types.
    network.calculate_dependent_values()
    return network


NETWORKS: dict[str, Callable[[], Network]] = {"cigre_mv": cigre_mv, "feeder": feeder, "every_model": every_model}


def solve(network: Network, our_grid: Json) -> Figures:
    """Our grid only says which id each branch has got."""
    assert network.pf(x_tol=1e-10)["converged"].all(axis=None), "PyPSA did not converge."
    ids = {branch["label"]: branch["id"] for branch in our_grid["branches"]}
    figures = Figures(
        voltages=existing(network.buses_t.v_mag_pu.iloc[0].items()),
        degrees=existing(network.buses_t.v_ang.iloc[0].map(math.degrees).items()),
        loadings={},
        flows={},
        losses=0,
        unsupplied=0,
    )
    for static, results in ((network.lines, network.lines_t), (network.transformers, network.transformers_t)):
        for name, rating in static.s_nom[static.active].items():
            p0, q0, p1, q1 = (float(results[column][name].iloc[0]) for column in ("p0", "q0", "p1", "q1"))
            figures.flows[ids[name]] = p0
            figures.loadings[ids[name]] = max(math.hypot(p0, q0), math.hypot(p1, q1)) / rating
            figures.losses += p0 + p1
    return figures
