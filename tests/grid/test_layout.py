from itertools import combinations

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.grid.layout import lay_out
from tests.builders import five_bus_network, make_network, with_rows


def network_of(size, links):
    return make_network([1] * size, [(a + 1, b + 1, 0.1, 100) for a, b in links], [(1, 0, 100, 0, 1)])


def mesh(columns, rows):
    across = [(bus, bus + 1) for bus in range(columns * rows) if (bus + 1) % columns]
    return network_of(columns * rows, across + [(bus, bus + columns) for bus in range(columns * (rows - 1))])


@st.composite
def any_network(draw):
    """With parallel branches, loops on one bus, and parts that are not joined."""
    size = draw(st.integers(1, 20))
    bus = st.integers(0, size - 1)
    return network_of(size, draw(st.lists(st.tuples(bus, bus), max_size=30)))


def crossings(layout):
    def side(a, b, c):
        (x, y), (u, v) = layout.position[b] - layout.position[a], layout.position[c] - layout.position[a]
        return round(x * v - y * u, 9)

    return sum(
        side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0
        for (a, b), (c, d) in combinations(layout.ends, 2)
    )


@settings(max_examples=40)
@given(any_network())
def test_any_buses_get_places_of_their_own_and_the_same_ones_every_time(network):
    buses = np.arange(len(network.buses))
    position = lay_out(network, buses).position
    assert ((position >= 0) & (position <= 1)).all()
    assert all(np.hypot(*(one - other)) > 0.1 for one, other in combinations(position, 2))
    np.testing.assert_array_equal(position, lay_out(network, buses).position)


def test_a_ring_a_tree_and_a_mesh_are_drawn_with_no_crossing():
    ring = network_of(14, [(bus, (bus + 1) % 14) for bus in range(14)])
    tree = network_of(15, [(bus, (bus - 1) // 2) for bus in range(1, 15)])
    for network in (ring, tree, mesh(5, 4)):
        assert crossings(lay_out(network, np.arange(len(network.buses)))) == 0


def test_only_branches_in_service_between_the_chosen_buses_are_drawn():
    network = with_rows(five_bus_network(), "branches", in_service=[1, 1, 1, 1, 0, 1])
    layout = lay_out(network, np.array([0, 2, 3]))
    assert layout.branches.tolist() == [2, 3]
    assert layout.buses[layout.ends].tolist() == [[2, 3], [3, 0]]
    assert layout.leads_on.tolist() == [1, 1, 1]
