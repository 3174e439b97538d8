"""DC flows agree with PYPOWER's."""

from importlib import import_module

import numpy as np
import pytest
from pypower.idx_brch import BR_STATUS, BR_X, PF, SHIFT, TAP
from pypower.idx_bus import GS
from pypower.ppoption import ppoption
from pypower.rundcpf import rundcpf

from engine.formats.network.own_flow import own_flow
from engine.grid.outages import bridges
from tests.formats.network.samples import m_text

pytestmark = pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")


def assert_agrees(read, case):
    ours = own_flow(read(m_text(case))).flow_mw
    solved, success = rundcpf(case, ppoption(VERBOSE=0, OUT_ALL=0))
    assert success
    np.testing.assert_allclose(ours, solved["branch"][:, PF], atol=1e-6)


@pytest.mark.parametrize("name", ["case30", "case24_ieee_rts", "case118", "case300"])
def test_as_published_and_with_shifters_taps_and_shunts(read, name):
    case = getattr(import_module(f"pypower.{name}"), name)()
    assert_agrees(read, case)

    chance, branch = np.random.default_rng(7), case["branch"]
    network = read(m_text(case))
    branch[np.argmin(bridges(network, network.branches.in_service)), BR_STATUS] = 0
    branch[::5, SHIFT] = chance.uniform(-10, 10, len(branch[::5]))
    branch[::3, TAP] = chance.uniform(0.9, 1.1, len(branch[::3]))
    branch[7, BR_X] *= -0.3
    case["bus"][::4, GS] = chance.uniform(-2, 6, len(case["bus"][::4]))
    case["bus"] = chance.permutation(case["bus"])
    assert_agrees(read, case)
