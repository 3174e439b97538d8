from itertools import combinations

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.grid.neighbourhood import (
    LOADED_BRANCHES,
    NEIGHBOURHOOD_BUSES,
    NEIGHBOURHOOD_LINKS,
    branch_ends,
    most_loaded,
    neighbourhood,
)
from tests.grid.test_layout import mesh, network_of

LARGE = mesh(15, 12)
ALL = np.ones(180, bool)
NO_BRANCHES = np.zeros(0, int)


def test_a_small_grid_is_drawn_whole_but_for_its_dead_buses():
    live = np.arange(20) != 7
    assert neighbourhood(mesh(5, 4), live, [0], NO_BRANCHES).tolist() == np.flatnonzero(live).tolist()


@settings(max_examples=30)
@given(st.integers(0, 179), st.lists(st.integers(0, len(LARGE.branches) - 1), max_size=6))
def test_a_large_grid_shows_the_centre_its_neighbours_and_the_most_loaded_branches(centre, loaded):
    buses = set(neighbourhood(LARGE, ALL, [centre], np.array(loaded, int)).tolist())
    ends = branch_ends(LARGE)
    assert set(ends[(ends == centre).any(axis=1)].ravel()) <= buses
    assert set(ends[loaded[:LOADED_BRANCHES]].ravel()) <= buses
    assert len(buses) <= NEIGHBOURHOOD_BUSES


def test_a_dense_mesh_is_cut_short():
    buses = neighbourhood(network_of(70, combinations(range(70), 2)), np.ones(70, bool), [40], NO_BRANCHES)
    assert 40 in buses
    assert NEIGHBOURHOOD_LINKS / 2 < len(buses) * (len(buses) - 1) / 2 <= NEIGHBOURHOOD_LINKS


def test_it_does_not_reach_through_dead_buses():
    live = np.arange(180) % 15 != 1
    assert neighbourhood(LARGE, live, [0], NO_BRANCHES).tolist() == list(range(0, 180, 15))


def test_branches_are_ranked_by_loading_and_those_with_no_limit_by_flow():
    loading, flow_mw = np.array([0, 0.9, 0, 1.2, 0.5]), np.array([10.0, 9, -80, 12, 5])
    assert most_loaded(loading, flow_mw, np.array([1, 1, 1, 0, 1], bool)).tolist() == [1, 4, 2, 0]
