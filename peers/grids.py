"""The grids of the checks, made from what pandapower and SimBench ship."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import pandapower as pp
import pandapower.networks as networks
import simbench

Net: TypeAlias = Any


def simbench_net(code: str) -> Net:
    """SimBench takes seconds to cut a grid out of its tables, so each is kept with the environment that made it."""
    kept = Path(sys.prefix, "simbench", f"{code}.json")
    if not kept.exists():
        net = simbench.get_simbench_net(code)
        # A year of quarter hours is far larger than the grid.
        del net["profiles"]
        kept.parent.mkdir(exist_ok=True)
        unfinished = kept.with_suffix(".part")
        unfinished.write_text(pp.to_json(net))
        unfinished.replace(kept)
    return pp.from_json(str(kept))


# These have no ties.
SIMBENCH_LV = ["1-LV-rural1--2-sw", "1-LV-semiurb4--1-sw", "1-LV-urban6--0-sw"]
SIMBENCH_MV = [
    "1-MV-rural--2-sw",
    "1-MV-semiurb--0-sw",
    "1-MV-urban--1-sw",
    "1-MV-comm--0-sw",
    "1-MVLV-urban-5.303-2-sw",
    "1-MVLV-rural-all-0-sw",
]

# Those with something to switch. They are planned too.
SWITCHED: dict[str, Callable[[], Net]] = {
    "case33bw": networks.case33bw,
    "cigre_mv": networks.create_cigre_network_mv,
    "cigre_mv_der": partial(networks.create_cigre_network_mv, with_der="all"),
    "open_ring": networks.simple_mv_open_ring_net,
    "multivoltage": networks.example_multivoltage,
    "oberrhein": networks.mv_oberrhein,
    "oberrhein_generation": partial(networks.mv_oberrhein, "generation"),
    "oberrhein_substations": partial(networks.mv_oberrhein, include_substations=True),
    "schutterwald": networks.lv_schutterwald,
    **{code: partial(simbench_net, code) for code in SIMBENCH_MV},
}

GRIDS: dict[str, Callable[[], Net]] = {
    **SWITCHED,
    **{code: partial(simbench_net, code) for code in SIMBENCH_LV},
    "simple": networks.example_simple,
    "cigre_lv": networks.create_cigre_network_lv,
    "cigre_hv": networks.create_cigre_network_hv,
    "european_lv": networks.ieee_european_lv_asymmetric,
    "dickert_lv": partial(networks.create_dickert_lv_network, "long", "C&OHL", "multiple", "bad"),
    "kerber_rural": networks.kb_extrem_landnetz_freileitung_trafo,
    "case14": networks.case14,
    "case89pegase": networks.case89pegase,
    "case118": networks.case118,
    "case300": networks.case300,
    "case1354pegase": networks.case1354pegase,
    "iceland": networks.iceland,
}
