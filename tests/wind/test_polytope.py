import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from engine.wind.polytope import Region, peak


@settings(max_examples=150)
@given(seed=st.integers(0, 10**6), size=st.integers(1, 12))
def test_the_peak_is_that_of_two_linear_programs(seed, size):
    random = np.random.default_rng(seed)
    low, high = random.uniform(0, 10, (2, size)) * (random.random((2, size)) < 0.85) * [[-1], [1]]
    region = Region(low, high, low.sum() * random.random(), high.sum() * random.random())
    gain, weight = random.normal(size=size), random.choice([0, 0.7, 1, 1], size)
    kink, (below, above) = random.normal(0, 3), random.normal(0, 2, 2)

    sides = []
    for slope, side in ((below, 1), (above, -1)):
        rows = [np.ones(size), -np.ones(size), side * weight]
        limits = [region.total_high, -region.total_low, side * kink]
        solved = linprog(-gain - slope * weight, rows, limits, bounds=np.column_stack([low, high]))
        sides += [-solved.fun - slope * kink] if solved.success else []

    found = peak(region, gain[None], weight[None], *np.array([[kink], [below], [above]]))
    assert found.value[0] == pytest.approx(max(sides), abs=1e-6)
    assert np.all((low - 1e-9 <= found.point[0]) & (found.point[0] <= high + 1e-9))
    assert region.total_low - 1e-9 <= found.point.sum() <= region.total_high + 1e-9
