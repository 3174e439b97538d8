"""Schedules for the tests of the schedule file and the exports."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from functools import cache

import numpy as np

from engine import plan
from engine.study.study import Farm, Security
from tests.builders import five_bus_study, restriction

AWKWARD_NAMES = ("=SUM(A1:A9)", "<b>Żółć & Ωmega", "風力 발전 Ветер", "")


@cache
def awkward_schedule(method="split"):
    """Awkward names, a farm that can trip, a derating, a skipped outage, and an insecure last period."""
    study = five_bus_study(
        name="=cmd|' /C calc'!A0",
        farms=[Farm("=Ridge", 4, 60, can_trip=True), Farm("Coast\x07", 5, 20)],
        load_mw=[160, 180, 330],
        wind_mw=[[20, 10], [30, 10], [40, 10]],
        spread_mw=5.0,
        availability=(restriction("unit:2", 1, 1, max_mw=90.0), restriction("branch:5", 0, 0)),
        security=Security(skip=("load:2",)),
    )
    units = replace(study.network.units, name=AWKWARD_NAMES)
    return plan(replace(study, network=replace(study.network, units=units)), method=method, jobs=1)


def assert_same(one, other, path="schedule"):
    """Equal in every field, down to the kinds of the arrays."""
    if is_dataclass(one):
        assert type(one) is type(other), path
        for field in fields(one):
            assert_same(getattr(one, field.name), getattr(other, field.name), f"{path}.{field.name}")
    elif isinstance(one, Mapping):
        assert one.keys() == other.keys(), path
        for key in one:
            assert_same(one[key], other[key], f"{path}[{key!r}]")
    elif isinstance(one, tuple):
        assert isinstance(other, tuple) and len(one) == len(other), path
        for index, (item, other_item) in enumerate(zip(one, other, strict=True)):
            assert_same(item, other_item, f"{path}[{index}]")
    elif isinstance(one, np.ndarray):
        assert one.size == other.size == 0 or one.dtype.kind == other.dtype.kind, path
        if one.size or other.size:
            np.testing.assert_array_equal(one, other, err_msg=path)
    else:
        assert one == other, path
