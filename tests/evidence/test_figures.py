import pickle
from dataclasses import replace

import numpy as np
import pytest

from engine import InputError, plan
from engine.evidence.methods import compare_methods
from engine.evidence.risk_price import cost_against_epsilon
from tests.builders import five_bus_study
from tests.evidence.days import quick_study


def test_both_methods_are_compared_with_the_traces_of_the_second():
    steps = []
    compared = pickle.loads(pickle.dumps(compare_methods(five_bus_study(), progress=steps.append)))
    assert compared.total_cost["split"] == pytest.approx(plan(five_bus_study(), "split", jobs=1).cost)
    assert np.all(compared.generation_cost["iterative"] < compared.total_cost["iterative"])
    chosen = [next(trace for trace in traces if trace.chosen).cost[-1] for traces in compared.traces]
    assert chosen == pytest.approx(compared.total_cost["iterative"])
    assert {step.stage.split()[-1] for step in steps} == {"(split)", "(iterative)"}


def test_less_risk_costs_more():
    study = quick_study()
    prices = cost_against_epsilon(study, [0.3, 0.01, 0.1], jobs=1)
    for band in ("scenario", "calibrated"):
        curve = prices.curve(band)
        assert [point.epsilon for point in curve] == [0.01, 0.1, 0.3]
        assert curve[0].cost > curve[1].cost > curve[2].cost
    assert prices.curve("scenario")[1].cost == pytest.approx(plan(study, jobs=1).cost.sum())
    assert prices.warnings == ("The history is too short for ε of 1% or less.",)


@pytest.mark.parametrize(
    ("changes", "words"), [({"history": None}, "history file"), ({"farms": ()}, "Add a farm")]
)
def test_risk_has_no_price_without_a_history_or_wind(changes, words):
    with pytest.raises(InputError, match=words):
        cost_against_epsilon(replace(quick_study(), **changes), jobs=1)
