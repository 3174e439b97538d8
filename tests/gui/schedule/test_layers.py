import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from gui.schedule.layers import unit_layers
from gui.theme import LIGHT
from tests.builders import make_network


def layers_of(size_mw, taken=()):
    units = make_network([1], [], [(1, 0, 1, 0, 1)] * len(size_mw)).units
    return unit_layers(units, np.array(size_mw, float), LIGHT, list(taken))


@given(st.lists(st.sampled_from([0, 1, 30]) | st.floats(1, 3000), min_size=1, max_size=60))
def test_each_running_unit_is_in_one_of_a_few_layers_that_can_be_told_apart(size_mw):
    layers = layers_of(size_mw)
    assert sorted(row for layer in layers for row in layer.rows) == np.flatnonzero(size_mw).tolist()
    assert (
        len({layer.colour for layer in layers}) == len({layer.name for layer in layers}) == len(layers) <= 9
    )


def test_of_400_units_only_one_that_can_be_seen_is_named():
    layers = layers_of([10] * 200 + [900] + [10] * 199)
    assert layers[0].name == "Unit 201"
    assert all(199 <= len(layer.rows) <= 200 for layer in layers[1:])


def test_a_unit_has_the_same_colour_in_the_reserves_as_in_the_dispatch():
    dispatch = layers_of([5, 5, 5, 0])
    reserves = layers_of([0, 0, 5, 5], dispatch)
    assert reserves[0].colour == dispatch[2].colour
    assert reserves[1].colour not in [layer.colour for layer in dispatch]
