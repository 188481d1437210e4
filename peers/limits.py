"""What each bus and branch of a net may have, from pandapower's own tables."""

import math
from dataclasses import dataclass

from peers.figures import VOLTAGE, Figure, Figures
from peers.grids import Net

USUAL_VOLTAGES = (0.9, 1.1)


@dataclass
class Limits:
    """By id. Voltages and loadings share it, since their ids differ."""

    lowest: Figure
    highest: Figure

    def admitting(self, state: Figures) -> "Limits":
        """What does no harm to a state: whatever is outside its limit may stay where it is."""
        values = limited(state)
        return Limits(
            {key: min(limit, values.get(key, limit)) for key, limit in self.lowest.items()},
            {key: max(limit, values.get(key, limit)) for key, limit in self.highest.items()},
        )

    def excess(self, key: str, value: float) -> float:
        return max(self.lowest.get(key, 0) - value, value - self.highest.get(key, math.inf))

    def broken_by(self, state: Figures) -> Figure:
        return {key: value for key, value in limited(state).items() if self.excess(key, value) > VOLTAGE}


def limited(state: Figures) -> Figure:
    return state.voltages | state.loadings


def limits_of(net: Net, stored: Figures, utilization: float) -> Limits:
    buses = net.bus.reindex(columns=["min_vm_pu", "max_vm_pu"]).astype(float)
    # pandapower writes 0 and 2 for "not set".
    lowest = buses.min_vm_pu.where(buses.min_vm_pu > 0, USUAL_VOLTAGES[0])
    highest = buses.max_vm_pu.where(buses.max_vm_pu < 2, USUAL_VOLTAGES[1])
    rated = {*stored.loadings, *(f"{table} {index}" for table in ("line", "trafo") for index in net[table].index)}
    return Limits(
        {f"bus {index}": limit for index, limit in lowest.items()},
        {f"bus {index}": limit for index, limit in highest.items()} | dict.fromkeys(rated, utilization),
    )
