"""The units and availability tables."""

import numpy as np
import pytest

from engine.study.conditions import day_conditions
from engine.study.study import Restriction
from tests.formats.study_file.folder import AVAILABILITY, GRID, UNITS, loaded, problem, warned

PRICES = "unit,reserve_up_price,reserve_down_price"


def test_every_column_of_the_units_table_in_any_order_of_rows(tmp_path):
    header = f"{PRICES},agc,max_up_mw,max_down_mw,ramp_mw_per_h,initial_mw,name"
    table = f"{header}\n2,4,3,No,,,,,\n1,2,1,,30,0,5,44,=Mill\x07\n"
    study = loaded(tmp_path, units=table)
    offers = study.offers
    assert (offers.up_price.tolist(), offers.down_price.tolist(), offers.agc.tolist()) == (
        [2, 4],
        [1, 3],
        [1, 0],
    )
    assert [offers.max_up_mw.tolist(), offers.max_down_mw.tolist()] == [[30, np.inf], [0, np.inf]]
    assert offers.ramp_mw_per_h.tolist() == [5, np.inf]
    np.testing.assert_array_equal(offers.initial_mw, [44, np.nan])
    assert (study.network.units.name, offers.prices_assumed, study.warnings) == (("=Mill", ""), False, ())


def test_prices_are_assumed_without_a_table_and_said_to_be(tmp_path):
    study = loaded(tmp_path)
    # Marginal costs in mid-range are 10 + 2 · 0.01 · 100 and 20.
    assert study.offers.up_price == pytest.approx([3, 5]) and study.offers.down_price == pytest.approx(
        [1.8, 3]
    )
    assert study.offers.prices_assumed and warned(study, "Reserve prices are assumed:")


def test_a_unit_without_a_row_is_named(tmp_path):
    study = loaded(tmp_path, units=f"{PRICES}\n1,2,1\n")
    assert study.offers.up_price == pytest.approx([2, 5])
    assert study.offers.prices_assumed and warned(study, "assumed for unit 2")
    assert not loaded(tmp_path, units=f"{PRICES},agc\n1,2,1,yes\n2,,,no\n").offers.prices_assumed


def test_a_network_without_costs_takes_them_from_the_table(tmp_path):
    assert "no usable cost for units 1 and 2" in problem(tmp_path, grid=GRID).message
    table = f"{PRICES},c2,c1,c0\n1,2,1,0.5,10,\n2,4,3,,20,7\n"
    costs = loaded(tmp_path, grid=GRID, units=table).network.units.costs
    assert costs.per_hour(np.array([2.0, 2.0])).tolist() == [22, 47]


def test_a_cost_term_in_the_table_replaces_that_of_the_network(tmp_path):
    study = loaded(tmp_path, units=f"{PRICES},c1\n1,2,1,11\n2,4,3,\n")
    assert study.network.units.costs.per_hour(np.array([10.0, 10.0])).tolist() == [111, 205]
    assert warned(study, "replaces the network file's costs for unit 1")


@pytest.mark.parametrize(
    ("old", "new", "line", "field"),
    [
        ("2,4,3", "3,4,3", 3, "unit"),
        ("2,4,3", "0,4,3", 3, "unit"),
        ("2,4,3", "1,4,3", 3, "unit"),
        ("2,4,3", "1.5,4,3", 3, "unit"),
        ("2,4,3", ",4,3", 3, "unit"),
        ("2.5", "cheap", 2, "reserve_up_price"),
        ("1.5", "-1.5", 2, "reserve_down_price"),
        (",no", ",maybe", 3, "agc"),
        ("reserve_up_price", "reserve_up_prize", 1, "reserve_up_price"),
        ("agc", "ramp_mw_per_hour", 1, "ramp_mw_per_h"),
        ("agc", "max_up_mw (kW)", 1, "max_up_mw"),
    ],
)
def test_a_mistake_in_the_units_table_has_its_line_and_column(tmp_path, old, new, line, field):
    found = problem(tmp_path, units=UNITS.replace(old, new))
    assert (found.line, found.field) == (line, f"units.{field}")


def test_a_column_that_is_not_used_is_named(tmp_path):
    assert warned(loaded(tmp_path, units=UNITS.replace("agc", "owner")), "not used: owner")


def test_availability_is_in_the_studys_zone_and_ends_before_to(tmp_path):
    table = AVAILABILITY.replace("01:00", "03:00").replace("02:00", "04:00")
    study = loaded(tmp_path, 'timezone = "Europe/Berlin"', availability=table)
    start, end = np.datetime64("2024-06-03T01:00:00"), np.datetime64("2024-06-03T02:00:00")
    assert study.availability == (Restriction("unit:2", start, end, 80.5),)
    assert [each.max_mw[1] for each in day_conditions(study)] == [150, 80.5, 150]


def test_every_kind_of_element_and_open_ends(tmp_path):
    table = (
        "Element,From,To,Max MW\nLoad:2,,,\nbranch:1,2024-06-03,,70\nwind:ridge,,2024-06-04,12\nunit: 1,,,\n"
    )
    last = day_conditions(loaded(tmp_path, availability=table))[-1]
    assert (last.load_share[1], last.normal_limit_mw[0], last.wind_mw[0], last.unit_on[0]) == (
        0,
        70,
        12,
        False,
    )


def test_an_availability_table_may_be_empty_but_should_not_miss_the_day(tmp_path):
    assert loaded(tmp_path, availability="element,from,to\n").availability == ()
    assert warned(
        loaded(tmp_path, availability=AVAILABILITY.replace("2024", "2023")), "No row of the availability"
    )


@pytest.mark.parametrize(
    ("old", "new", "field"),
    [
        ("unit:2", "unit:3", "element"),
        ("unit:2", "wind:Hill", "element"),
        ("unit:2", "load:2", "max_mw"),
        ("80.5", "-1", "max_mw"),
        ("02:00", "01:00", "to"),
        ("2024-06-03 02:00", "noon", "to"),
    ],
)
def test_a_mistake_in_the_availability_table(tmp_path, old, new, field):
    found = problem(tmp_path, availability=AVAILABILITY.replace(old, new))
    assert (found.line, found.field) == (2, f"availability.{field}")


def test_an_outage_whose_day_and_month_could_be_swapped_is_warned_of(tmp_path):
    table = "element,from,to\nunit:1,03.06.2024 01:00,04.06.2024 01:00\n"
    assert warned(loaded(tmp_path, availability=table), "is read as 3 June 2024")
    assert not warned(loaded(tmp_path, 'date_format = "DMY"', availability=table), "is read as")
