"""A check that takes the argument `grid` runs on every grid, and one that takes `switched` on those with switches."""

import pytest

from peers.grids import GRIDS, SWITCHED
from peers.saved import Saved, saved


@pytest.fixture(params=GRIDS)
def grid(request: pytest.FixtureRequest) -> Saved:
    return saved(request.param)


@pytest.fixture(params=SWITCHED)
def switched(request: pytest.FixtureRequest) -> Saved:
    return saved(request.param)
