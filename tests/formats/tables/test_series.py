"""Averaging, gaps and units, and the files that must be refused or remarked on."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.errors import InputError
from engine.formats.tables import AmbiguousDates, read_series
from tests.formats.tables.writers import assert_holds, periods, text_of

NAN = np.nan


def one_day(*cells, header="time,wind", day="2024-06-20"):
    return text_of(header, lambda cell: f"{day} {cell}", cells)


def plain(run, form="%Y-%m-%d %H:%M", header="time,wind"):
    return text_of(header, lambda p: f"{p.start:{form}},{p.mw}", run)


def said(*holders):
    return " ".join(str(warning) for holder in holders for warning in holder.warnings)


def test_period_needs_all_its_rows(saved):
    cells = ["00:30,9", "01:00,1", "01:30,3", "02:00,n/a", "02:30,5", "04:00,6", "04:30,8"]
    series = read_series(saved(one_day(*cells))).series("wind", 60)
    np.testing.assert_array_equal(series.mw, [NAN, 2, NAN, NAN, 7])
    assert series.lines.tolist() == [2, 3, 5, 0, 7]
    wanted = np.array(["2024-06-20T04:00", "2024-06-20T04:30", "2024-06-21"], "datetime64[s]")
    np.testing.assert_array_equal(series.at(wanted), [7, NAN, NAN])


def test_rows_are_repeated_or_shared_between_periods(saved):
    assert read_series(saved(one_day("00:00,1", "01:00,2"))).series(None, 30).mw.tolist() == [1, 1, 2, 2]
    tens = read_series(saved(one_day("00:00,3", "00:10,6", "00:20,12")))
    np.testing.assert_allclose(tens.series(None, 15).mw, [4, 10])


def test_periods_may_start_on_the_half_hour(saved):
    run = periods("2024-06-20", "Asia/Kolkata", 15)
    file = read_series(saved(plain(run)), "Asia/Kolkata")
    assert_holds(file.series(None, 60, origin=np.datetime64("2030-01-01T18:30")), run)
    hourly = read_series(saved(one_day("00:00,2", "01:00,4")), "Asia/Kolkata")
    shared = hourly.series(origin=np.datetime64("2024-01-01T00:00"))
    np.testing.assert_array_equal(shared.mw, [NAN, 3, NAN])
    assert "shared between two" in said(shared)


def test_farm_whose_name_sounds_like_time_is_a_column(saved):
    file = read_series(
        saved(one_day("00:00,1,3,30100", "01:00,2,4,30200", header="time,Block Island,SP,Real-time"))
    )
    assert file.columns == ("Block Island", "Real-time")
    assert file.series("SP").mw.tolist() == [3, 4]


def test_one_row_lasts_one_period(saved):
    file = read_series(saved(one_day("00:00,5")))
    assert (file.period_minutes, file.series().mw.tolist(), file.series(None, 15).mw.tolist()) == (
        None,
        [5],
        [5],
    )


def test_energy_follows_a_change_of_resolution(saved):
    run = periods("2025-09-28", "UTC") + periods("2025-09-30", "UTC", 15)
    hours = {True: 0.25, False: 1}
    text = text_of("time,Wind (MWh)", lambda p: f"{p.utc},{100 * hours[p.utc >= run[48].utc]}", run)
    series = read_series(saved(text)).series(None, 60)
    assert series.mw.tolist() == [100] * 96
    assert "from 60 to 15 minutes" in said(series)


@pytest.mark.parametrize(
    ("header", "scale", "mw"),
    [
        ("Wind (kW)", 1, 0.008),
        ("Wind (kW)", 0.001, 0.008),
        ("Wind (MW)", 0.001, 0.008),
        ("wind_kwh", 1, 0.032),
        ("Wind [MWh]", 0.5, 16),
        ("Wind [MWh]", 4, 32),
        ("Wind [MWh/h]", 1, 8),
        ("WindOver100MW_MWh", 1, 32),
        ("Price [EUR/MWh]", 1, 8),
        ("WIND_MWH_ACTUAL", 1, 32),
        ("Wind (megawatt hours)", 1, 32),
        ("Wind (MW·h)", 1, 32),
        ("wind_kw_avg", 1, 0.008),
        ("ActivePowerkW", 1, 0.008),
        ("実績(万kW)", 1, 80),
        ("Wind over 50 kW total", 1, 8),
        ("price_eur_mwh_mean", 1, 8),
        ("GW1", 1, 8),
        ("KW Nord", 1, 8),
        ("Farm (W)", 1, 8),
    ],
)
def test_unit_in_the_header_is_applied_once(saved, header, scale, mw):
    file = read_series(saved(one_day("00:00,8", "00:15,8", header=f"time,{header}")))
    np.testing.assert_allclose(file.series(scale=scale).mw, mw)


@pytest.mark.parametrize(
    ("text", "remark", "mw"),
    [
        (one_day("00:00,1", "01:00,-9999", "02:00,3"), "read as a missing value", [1, NAN, 3]),
        (one_day("00:00,1", "01:00,2", "01:00,2", "01:00,"), "read once", [1, 2]),
        (one_day("00:00,1", "01:00,2", header="Output in kWh\ntime,wind"), "read as kWh", [0.001, 0.002]),
        (one_day("00:00,1", "01:00,2", header="Rated (kW): 900\ntime,wind"), "read as MW", [1, 2]),
        (one_day("00:00,1", "01:00,2", header="In MW or kW\ntime,wind"), "read as MW", [1, 2]),
        (one_day("00:00,1", "01:00,2", day="01.02.2024"), "read as 1 February 2024", [1, 2]),
        (one_day("00:00,1,1", "01:00,2,2", "02:00", header="time,wind,b"), "cut short", [1, 2, NAN]),
        (one_day("00:00,1", "01:00,2", "03:00,3", day="2024-03-31"), "as if the clock", [1, 2, NAN, 3]),
        (one_day("01:00,1", "02:00,2") + "2024-06-21 00:00,", "add the word 'ending'", [1, 2] + [NAN] * 22),
        (
            one_day("00:00,1", "01:00,2", "02:00,4", "02:30,8", "03:00,9", "04:00,0"),
            "until the next",
            [1, 2, 6, 9, 0],
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_what_is_assumed_is_said(saved, text, remark, mw):
    file = read_series(saved(text))
    series = file.series("wind")
    assert remark in said(file, series)
    np.testing.assert_array_equal(series.mw, mw)


def test_exports_may_really_be_minus_999(saved):
    assert read_series(saved(one_day("00:00,-850", "01:00,-999"))).series().mw.tolist() == [-850, -999]


@pytest.mark.parametrize(
    ("text", "zone", "cause"),
    [
        (plain(periods("2024-10-26", "Europe/Paris")), "UTC", "line 29.*two values.*line 28.*time zone"),
        (plain(periods("2024-03-30", "Etc/GMT-1")), "Europe/Paris", "line 28.*clock skips.*Etc/GMT-1"),
        (plain(periods("2024-06-20", "UTC", 180)), "UTC", "3 hours apart"),
        (plain(periods("2024-06-20", "UTC"), "%Y-%m-%d"), "UTC", "no time of day"),
        (plain(periods("2024-06-20", "UTC"), "%H:%M"), "UTC", "no dates"),
        (
            plain(periods("2024-06-20", "UTC", days=1), "%H:%M", "Created 2024-06-19\ntime,wind"),
            "UTC",
            "no dates",
        ),
        (one_day("00:00,1", "01:00,2", "O2:00,3"), "UTC", "line 4, time: .*not a date and time"),
        (one_day("00:00,1", "01:00,2") + ",3", "UTC", "line 4.*without a date"),
        (one_day("00:00,1", "01:00,2") + "0224-06-20 02:00,3", "UTC", "line 4.*from 1901"),
        (one_day("00:00,1", "00:05,2", "00:10,2") + "2190-06-20 02:00,3", "UTC", "past the limit"),
        (one_day("00:00 - 01:00,1", "00:30 - 01:30,2"), "UTC", "line 3.*starts before"),
        (one_day(",5,1", ",6,2", header="date,hour,wind"), "UTC", "neither an hour 0 nor"),
        (one_day(",1,1", ",37,2", header="date,period,wind"), "UTC", "not a whole day"),
        (one_day(",1,1", ",50,2", header="date,settlement_period,wind"), "UTC", "past the end of its day"),
        (one_day("00:00,1,2", header="time,a,b"), "UTC", "say which column to read: 'a' and 'b'"),
        (one_day("00:00,1"), "Europe/Berln", "not a time zone"),
        ("time,wind\n", "UTC", "no rows"),
        ("unit,price\n1,2\n", "UTC", "none of the columns"),
        ("date,00:00,01:00,02:00\n2024-06-20,1,2,3\n2024-06-21,1,2,3", "UTC", "24 hours apart"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_doubtful_file_is_refused_with_the_cause(saved, text, zone, cause):
    with pytest.raises(InputError, match=cause):
        read_series(saved(text), zone).series()


@pytest.mark.parametrize("date_format", ["MDY", "mm/dd/yyyy", "%m/%d/%Y", "%m/%d/%Y %H:%M"])
def test_one_day_needs_its_date_format(saved, date_format):
    run = periods("2024-02-01", "UTC", days=1)
    path = saved(plain(run, "%m/%d/%Y %H:%M"))
    with pytest.raises(AmbiguousDates, match=r"line 2.*state the date format"):
        read_series(path)
    assert_holds(read_series(path, date_format=date_format).series(), run)


def test_header_may_state_the_date_format(saved):
    run = periods("2024-02-01", "UTC", days=1)
    assert_holds(
        read_series(saved(plain(run, "%m/%d/%Y %H:%M", "Time (mm/dd/yyyy hh:mm),wind"))).series(), run
    )


def test_zone_in_the_header_wins_unless_the_stated_one_fits_it(saved):
    run = periods("2024-07-20", "Europe/Berlin")
    path = saved(plain(run, header="Time (CET),wind"))
    for zone in (None, "Europe/London", "Europe/Berlin"):
        file = read_series(path, zone)
        assert_holds(file.series(), run)
        assert ("with summer time" in said(file)) == (zone != "Europe/Berlin")
    assert_holds(read_series(path, "Etc/GMT-1").series(), periods("2024-07-20", "Etc/GMT-1"))


def test_standard_time_that_is_read_with_summer_time_is_said(saved):
    path = saved(one_day("00:00,1", header="Time (EST),wind"))
    assert "Etc/GMT+5" in said(read_series(path, "America/New_York"))
    assert not said(read_series(path, "Etc/GMT+5"))


def test_zone_that_is_only_assumed_is_said(saved):
    assert "read as UTC" in said(read_series(saved(one_day("00:00,1")), None))
    assert not said(read_series(saved(one_day("00:00Z,1")), None))


def test_repeated_hour_marked_a_and_b_needs_no_order(saved):
    text = one_day("2B:00,3", "01:00,1", "2A:00,2", "03:00,4", day="2024-10-27")
    assert read_series(saved(text), "Europe/Vienna").series().mw.tolist() == [1, 2, 3, 4]
    with pytest.raises(InputError, match="in no order"):
        read_series(saved(text.replace("2A", "02").replace("2B", "02")), "Europe/Vienna")


@settings(max_examples=60)
@given(
    st.dates(np.datetime64("2001-01-01").item(), np.datetime64("2035-01-01").item()),
    st.sampled_from(["Europe/Dublin", "America/Santiago", "America/Havana", "Pacific/Auckland", "UTC"]),
    st.sampled_from(["%d/%m/%Y", "%m/%d/%y", "%d.%m.%y", "%m-%d-%Y", "%y-%m-%d", "%d %b %y", "%Y%m%d"]),
    st.integers(1, 3),
)
def test_any_run_of_days_is_right_or_refused_as_ambiguous(tmp_path_factory, day, zone, form, days):
    run = periods(day.isoformat(), zone, days=days)
    path = tmp_path_factory.getbasetemp() / "run.csv"
    path.write_text(plain(run, f"{form} %H:%M"))
    try:
        assert_holds(read_series(path, zone).series(), run)
    except AmbiguousDates:
        assert days == 1


@pytest.mark.parametrize(
    ("label", "utc"),
    [
        ("UTC + 1", "11:00"),
        ("UTC−5", "17:00"),
        ("GMT – 5h", "17:00"),
        ("UTC+5.5", "06:30"),
        ("UTC+5.30", "06:30"),
        ("UTC + 5.75", "06:15"),
        ("UTC - 5 minute data", "12:00"),
    ],
)
def test_an_offset_in_the_header_however_it_is_typed(saved, label, utc):
    path = saved(f"time ({label}),wind\n2024-01-01 12:00,1\n2024-01-01 13:00,2\n")
    assert read_series(path).series().times[0] == np.datetime64(f"2024-01-01T{utc}")


def test_the_advice_for_winter_time_keeps_a_zone_s_half_hour(saved):
    path = saved("time,wind\n2024-10-06 01:00,1\n2024-10-06 02:00,2\n2024-10-06 03:00,3\n")
    with pytest.raises(InputError, match=r"as UTC\+09:30"):
        read_series(path, "Australia/Adelaide").series()
    assert read_series(path, "UTC+09:30").series().times[0] == np.datetime64("2024-10-05T15:30")
