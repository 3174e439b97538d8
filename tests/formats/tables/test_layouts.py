"""Every way of writing a period's time, on days of 23, 24 and 25 hours. All values are made up."""

import random
from datetime import UTC
from itertools import groupby

import pytest

from engine.formats.tables import read_series
from tests.formats.tables.writers import assert_holds, periods, text_of

RUNS = [
    ("2024-03-30", "Europe/London"),
    ("2024-10-26", "Europe/Berlin"),
    ("2024-03-09", "America/Chicago"),
    ("2024-11-02", "America/Chicago"),
    ("2024-04-06", "Australia/Sydney"),
    ("2023-12-31", "UTC"),
]


def comma(mw):
    return f"{mw:,.4f}".translate(str.maketrans(",.", ".,"))


def ending(p):
    return "{:02}:{:02}".format(*p.clock_end)


def serial(moment):
    return moment.toordinal() - 693594 + moment.hour / 24 + moment.minute / 1440


# Minutes to a row, the header, and a row. The column to read is the last.
LAYOUTS = {
    "ISO with offset": (15, "time,wind", lambda p: f"{p.start.isoformat()},{p.mw}"),
    "ISO with milliseconds": (30, "time,wind", lambda p: f"{p.utc:%Y-%m-%dT%H:%M:%S}.000Z,{p.mw}"),
    "ISO interval": (60, "time,wind", lambda p: f"{p.utc:%Y-%m-%dT%H:%MZ}/{p.end.isoformat()},{p.mw}"),
    "unnamed index": (60, ",wind", lambda p: f"{p.start},{p.mw}"),
    "local": (5, "time,wind", lambda p: f"{p.start:%Y/%m/%d %H:%M},{p.mw}"),
    "day first": (10, "time;wind", lambda p: f"{p.start:%d/%m/%y %H:%M};{comma(p.mw)}"),
    "month first": (
        60,
        "time,wind",
        lambda p: f"{p.start.month}/{p.start.day}/{p.start:%Y %I:%M:%S %p},{p.mw}",
    ),
    "month name": (30, "time\twind", lambda p: f"{p.start:%A, %B %d, %Y %I:%M %p}\t{p.mw}"),
    "database": (60, "time,wind", lambda p: f"{p.start:%d%b%Y:%H:%M:%S},{p.mw}".upper()),
    "time before date": (60, "time,wind", lambda p: f"{p.start:%H:%M %d-%b-%y},{p.mw}"),
    "digits only": (15, "timestamp,wind", lambda p: f"{p.start:%Y%m%d%H%M},{p.mw}"),
    "digits to the hour": (60, "time,wind", lambda p: f"{p.start:%Y%m%d%H},{p.mw}"),
    "digits in two columns": (
        30,
        "date,time,wind",
        lambda p: f"{p.start:%Y%m%d},{int(f'{p.start:%H%M}')},{p.mw}",
    ),
    "Unix seconds": (15, "timestamp,wind", lambda p: f"{p.utc.timestamp():.0f},{p.mw}"),
    "Unix milliseconds": (60, "time,wind", lambda p: f"{p.utc.timestamp() * 1000:.0f},{p.mw}"),
    "Excel's day number": (15, "time,wind", lambda p: f"{serial(p.start):.5f},{p.mw}"),
    "midnight as a bare date": (
        60,
        "time,wind",
        lambda p: f"{p.start:%Y-%m-%d %H:%M},{p.mw}".replace(" 00:00", ""),
    ),
    "zone in the cell": (60, "time,wind", lambda p: f"{p.start:%Y-%m-%d %H:%M %Z},{p.mw}"),
    "zone in a column": (5, "Time Stamp,Time Zone,Load", lambda p: f"{p.start:%m/%d/%Y %H:%M:%S,%Z},{p.mw}"),
    "zone in the header": (60, "Time (UTC),wind", lambda p: f"{p.utc:%Y-%m-%d %H:%M},{p.mw}"),
    "zone in the title": (
        60,
        "# time in UTC, local_time in Asia/Tokyo\ntime,wind",
        lambda p: f"{p.utc:%Y-%m-%d %H:%M},{p.mw}",
    ),
    "local and UTC": (
        5,
        "Minutes5DK;Minutes5UTC;Wind",
        lambda p: f"{p.start:%Y-%m-%d %H:%M};{p.utc:%Y-%m-%d %H:%M};{comma(p.mw)}",
    ),
    "time of issue first": (
        60,
        "publishTime,startTime,wind",
        lambda p: f"{p.utc:%Y-%m-%d}T03:30Z,{p.start:%Y-%m-%d %H:%M},{p.mw}",
    ),
    "range": (15, '"MTU","Wind"', lambda p: f'"{p.start:%d.%m.%Y %H:%M} - {p.end:%d.%m.%Y %H:%M}","{p.mw}"'),
    "range of clock times": (
        15,
        "Datum;Uhrzeit;Wind",
        lambda p: f"{p.start:%d.%m.%Y;%H:%M} - {ending(p)};{p.mw}",
    ),
    "tight range": (60, "time,wind", lambda p: f"{p.start:%Y-%m-%d %H:%M}-{p.end:%H:%M},{p.mw}"),
    "range of hours": (60, ";Hours;SE1", lambda p: f"{p.start:%d-%m-%Y;%H}\xa0-\xa0{p.end:%H};{comma(p.mw)}"),
    "tight range of hours": (60, "Date,Hour,Wind", lambda p: f"{p.start:%d-%m-%Y,%H}-{p.end:%H},{p.mw}"),
    "dotted clock": (15, "Date;Time;Wind", lambda p: f"{p.start:%d.%m.%Y;%H.%M};{comma(p.mw)}"),
    "end before start": (
        30,
        "To,From,Wind",
        lambda p: f"{p.end:%Y-%m-%d %H:%M},{p.start:%Y-%m-%d %H:%M},{p.mw}",
    ),
    "hour ending": (60, "Hour Ending,Load", lambda p: f'{p.start:%m/%d/%Y} {ending(p)},"{p.mw:,}"'),
    "ends up to 24:00": (15, "Date,Time,Load", lambda p: f"{p.start:%Y-%m-%d},{ending(p)},{p.mw}"),
    "ends on the changed clock": (30, "Interval end,Load", lambda p: f"{p.end:%Y-%m-%d %H:%M},{p.mw}"),
    "ends with offsets": (5, "period_end,Load", lambda p: f"{p.end.isoformat()},{p.mw}"),
    "settlement date": (
        5,
        "REGION,SETTLEMENTDATE,TOTALDEMAND",
        lambda p: f"SA1,{p.end:%Y/%m/%d %H:%M:%S},{p.mw}",
    ),
    "hour ending with a flag": (
        60,
        "OperDay,HourEnding,DSTFlag,TOTAL",
        lambda p: f"{p.start:%m/%d/%Y},{ending(p)},{'NY'[p.start.fold]},{p.mw}",
    ),
    "hours from 0": (60, "Date,Hour,Load", lambda p: f"{p.start:%Y-%m-%d},{p.start.hour},{p.mw}"),
    "hours by the clock": (
        60,
        "Date,Hr_End,Load",
        lambda p: f"{p.start:%Y-%m-%d},{p.start.hour + 1:02}{'X' * p.start.fold},{p.mw}",
    ),
    "hours that run on": (60, "Fecha;Hora;Eólica", lambda p: f"{p.start:%d/%m/%Y};{p.number};{comma(p.mw)}"),
    "repeated hour called 25": (
        60,
        "Date,HE,Load",
        lambda p: f"{p.start:%Y-%m-%d},{25 if p.start.fold else p.start.hour + 1},{p.mw}",
    ),
    "settlement periods": (
        30,
        "SETTLEMENT_DATE,SETTLEMENT_PERIOD,ND",
        lambda p: f"{p.start:%d-%b-%Y},{p.number},{p.mw}".upper(),
    ),
    "periods beside midnights": (
        30,
        "Date,Period,ND",
        lambda p: f"{p.start:%Y-%m-%d}T00:00:00,{p.number},{p.mw}",
    ),
    "ends beside their period numbers": (
        30,
        "DATE_GMT,TIME_GMT,SETTLEMENT_DATE,SETTLEMENT_PERIOD,Forecast_Datetime,WIND",
        lambda p: f"{p.end.astimezone(UTC):%Y%m%d,%H:%M},{p.start:%Y%m%d},{p.number},2023-01-05 09:12,{p.mw}",
    ),
    "starts beside their period numbers": (15, "time,PTU,wind", lambda p: f"{p.start},{p.number},{p.mw}"),
    "midnight that closes its date": (
        30,
        "Date,Time,Load",
        lambda p: f"{p.start:%Y-%m-%d},{ending(p).replace('24:', '00:')},{p.mw}",
    ),
    "dates and times of both ends": (
        60,
        "End date,End time,Start date,Start time,Wind",
        lambda p: f"{p.end:%Y-%m-%d,%H:%M},{p.start:%Y-%m-%d,%H:%M},{p.mw}",
    ),
    "zones of both ends": (
        15,
        "Datum;von;Zeitzone von;bis;Zeitzone bis;Wind (MW)",
        lambda p: f"{p.start:%d.%m.%Y;%H:%M;%Z};{p.end:%H:%M;%Z};{comma(p.mw)}",
    ),
    "date once a day": (
        15,
        "Datum;Position;Wind",
        lambda p: f"{f'{p.start:%d.%m.%Y}' if p.number == 1 else ''};{p.number};{comma(p.mw)}",
    ),
    "hour and interval": (
        15,
        "DeliveryDate,DeliveryHour,DeliveryInterval,Wind",
        lambda p: f"{p.start:%m/%d/%Y},{p.start.hour + 1},{p.start.minute // 15 + 1},{p.mw}",
    ),
    "calendar columns": (
        5,
        "SiteID,71,Latitude,41.2\nYear,Month,Day,Hour,Minute,power (MW)",
        lambda p: f"{p.start.year},{p.start.month},{p.start.day},{p.start.hour},{p.start.minute},{p.mw}",
    ),
    "record types": (
        60,
        '"C","Hourly demand"\n"H","Date","Hour Ending","Total Load"\n"H","Date","HE","MW"',
        lambda p: f'"D","{p.start:%m/%d/%Y}","{p.start.hour + 1:02}",{p.mw}',
    ),
    "clock named after each range": (
        15,
        "MTU,Wind",
        lambda p: f"{p.start:%d.%m.%Y %H:%M} - {p.end:%d.%m.%Y %H:%M} ({p.start.tzinfo}),{p.mw}",
    ),
    "UTC named after each range": (
        60,
        "MTU,Wind",
        lambda p: f"{p.utc:%d.%m.%Y %H:%M} - {p.end.astimezone(UTC):%d.%m.%Y %H:%M} (UTC),{p.mw}",
    ),
    "UTC run into the header": (60, "datetimeutc,wind", lambda p: f"{p.utc:%Y-%m-%d %H:%M},{p.mw}"),
    "UTC after the title": (60, "Wind (UTC)\ntime,wind", lambda p: f"{p.utc:%Y-%m-%d %H:%M},{p.mw}"),
    "UTC in a remark": (60, "All times are UTC\ntime,wind", lambda p: f"{p.utc:%Y-%m-%d %H:%M},{p.mw}"),
    "local under UTC": (60, "June (UTC)\nLocal time,wind", lambda p: f"{p.start:%Y-%m-%d %H:%M},{p.mw}"),
    "UTC of the download only": (
        60,
        "Created 2025-01-02 10:00 (UTC)\ntime,wind",
        lambda p: f"{p.start:%Y-%m-%d %H:%M},{p.mw}",
    ),
    "UTC beside the site's zone": (
        60,
        "time_utc,timezone,wind",
        lambda p: f"{p.utc:%Y-%m-%d %H:%M},Asia/Tokyo,{p.mw}",
    ),
    "two zones in the title": (
        60,
        "# Units: time in UTC, local_time in Asia/Tokyo, wind in kW\ntime,local_time,wind",
        lambda p: f"{p.utc:%Y-%m-%d %H:%M},{p.start:%Y-%m-%d %H:%M},{p.mw * 1000}",
    ),
    "hours of offset in a column": (
        60,
        "time,GMT Offset,wind",
        lambda p: f"{p.start:%Y-%m-%d %H:%M},{p.start.utcoffset().total_seconds() / 3600:.0f},{p.mw}",
    ),
    "ends in one word": (30, "Intervallende;Wind", lambda p: f"{p.end:%d.%m.%Y %H:%M};{p.mw}"),
    "ends in the title": (60, "Hour ending\ntime,wind", lambda p: f"{p.end:%Y-%m-%d %H:%M},{p.mw}"),
    "end of the report in the title": (
        60,
        "Period ending 31 December\ntime,wind",
        lambda p: f"{p.start:%Y-%m-%d %H:%M},{p.mw}",
    ),
    "settlement date in two words": (5, "Settlement Date,Load", lambda p: f"{p.end:%Y-%m-%d %H:%M},{p.mw}"),
    "hours in words": (60, "Day,HourEnding,Load", lambda p: f"{p.start:%Y-%m-%d},Hour {p.number:02},{p.mw}"),
    "time on day zero": (30, "Date,Time,wind", lambda p: f"{p.start:%Y-%m-%d,1899-12-30 %H:%M:%S},{p.mw}"),
    "share of the day": (
        60,
        "Date,Time,wind",
        lambda p: f"{p.start:%Y-%m-%d},{p.start.hour / 24:.6g},{p.mw}",
    ),
    "JavaScript": (60, "time,wind", lambda p: f"{p.start:%a %b %d %Y %H:%M:%S GMT%z} (Local Time),{p.mw}"),
    "Unix date": (60, "time,wind", lambda p: f"{p.start:%a %b %d %H:%M:%S %Z %Y},{p.mw}"),
    "Unix nanoseconds": (60, "time,wind", lambda p: f"{p.utc.timestamp():.0f}000000000,{p.mw}"),
    "spaces only": (60, "time wind", lambda p: f"{p.start:%Y-%m-%d %H:%M} {p.mw}"),
    "spaces and decimal commas": (60, "time wind", lambda p: f"{p.start:%Y-%m-%d %H:%M} {comma(p.mw)}"),
    "formulas of text": (60, "time,wind", lambda p: f'="{p.start:%Y-%m-%d %H:%M}",="{p.mw}"'),
    "MWh in the title": (15, "Wind [MWh]\ntime,North", lambda p: f"{p.start.isoformat()},{p.mw / 4}"),
    "kW in the column's own units": (
        60,
        "time,value,value-units",
        lambda p: f"{p.start.isoformat()},{p.mw * 1000},kilowatts",
    ),
    "MWh": (15, "time,Wind [MWh]", lambda p: f"{p.start.isoformat()},{p.mw / 4}"),
    "kWh in a row of units": (30, "time,Wind\n,kWh", lambda p: f"{p.start.isoformat()},{p.mw * 500}"),
    "GW in a column of units": (60, "time,Unit,Wind", lambda p: f"{p.start.isoformat()},GW,{p.mw / 1000}"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layout_gives_the_true_hours_oldest_or_newest_first(saved, layout):
    minutes, header, line = LAYOUTS[layout]
    one_way = layout in ("date once a day", "repeated hour called 25")
    for day, zone in RUNS:
        run = periods(day, zone, minutes)
        repeats_hour = any(period.start.fold for period in run)
        for rows in (run, run[::-1]) if repeats_hour and not one_way else (run,):
            file = read_series(saved(text_of(header, line, rows)), zone)
            assert len(file.columns) == 1, (day, zone)
            assert file.period_minutes == minutes
            assert_holds(file.series(None, 60), run)


@pytest.mark.parametrize(("day", "zone"), RUNS)
@pytest.mark.parametrize("label", ["{}", "HE{:02}"])
def test_a_column_for_each_hour(saved, day, zone, label):
    run = periods(day, zone)
    lines = [",".join(["Date", "Total", *map(label.format, range(1, 26))])]
    for date, hours in groupby(run, lambda p: p.start.date()):
        lines.append(",".join([str(date), "99999", *(str(p.mw) for p in hours)]))
    assert_holds(read_series(saved("\n".join(lines)), zone).series(), run)


def test_columns_of_quarter_hours_that_end_at_midnight(saved):
    run = periods("2024-06-20", "UTC", 15)
    lines = ["Date,Fuel,Unit," + ",".join(f"{p.end:%H:%M}" for p in run[:96])]
    for day in (run[:96], run[96:]):
        for fuel, cells in (("Coal", ["1"] * 96), ("Wind", [str(p.mw / 4) for p in day])):
            lines.append(",".join([f"{day[0].start:%m/%d/%Y}", fuel, "MWh", *cells]))
    assert_holds(read_series(saved("\n".join(lines))).series("Wind: value", 60), run)


def test_numbered_turbines_are_not_hours(saved):
    run, header = periods("2024-06-20", "UTC"), ",".join(["time", *map(str, range(1, 25))])
    file = read_series(saved(text_of(header, lambda p: f"{p.utc}" + f",{p.mw}" * 24, run)))
    assert_holds(file.series("24"), run)


@pytest.mark.parametrize(("day", "zone"), RUNS)
def test_each_day_under_its_own_heading(saved, day, zone):
    def line(p):
        heading = f"\nForecast for {p.start:%d %B %Y}\nTime;Wind\n" * (p.number == 1)
        return f"{heading}{p.start:%H:%M};{p.mw}"

    run = periods(day, zone, 30)
    file = read_series(saved(text_of("Created 2025-01-02", line, run)), zone)
    assert_holds(file.series(None, 60), run)
    assert ["heading above it" in warning.message for warning in file.warnings] == [True]


@pytest.mark.parametrize("day", ["2024-03-30", "2024-10-26"])
@pytest.mark.parametrize("by_area", [False, True])
def test_areas_one_below_the_other_become_columns(saved, day, by_area):
    run = periods(day, "Europe/Copenhagen")
    rows = [(area, p) for p in run for area in ("DK1", "DK2")]
    rows.sort(key=lambda row: row[0] if by_area else "")

    def line(row):
        area, p = row
        return f"{p.start:%Y-%m-%d %H:%M},{area},final,{p.mw if area == 'DK2' else 1}"

    file = read_series(saved(text_of("HourDK,PriceArea,Status,Wind", line, rows)), "Europe/Copenhagen")
    assert file.columns == ("DK1: Wind", "DK2: Wind")
    assert_holds(file.series("dk2_wind"), run)


def test_two_labels_and_shuffled_rows(saved):
    run = periods("2024-11-02", "America/Los_Angeles")
    rows = [(hub, kind, p) for p in run for hub in ("NP15", "SP15") for kind in ("Solar", "Wind")]
    random.Random(1).shuffle(rows)

    def line(row):
        hub, kind, p = row
        mw = p.mw if (hub, kind) == ("SP15", "Wind") else 0
        return f"{p.utc:%Y-%m-%dT%H:%M:%S}-00:00,{p.start:%Y-%m-%d},{p.number},{hub},{kind},{mw}"

    file = read_series(saved(text_of("INTERVALSTARTTIME_GMT,OPR_DT,OPR_HR,HUB,TYPE,MW", line, rows)))
    assert len(file.columns) == 4
    assert_holds(file.series("SP15, Wind: MW"), run)


def test_half_hourly_column_in_quarter_hourly_rows_with_a_filled_skipped_hour(saved):
    lines = ["Périmètre\tDate\tHeures\tConsommation\tPrévision J-1\t"]
    for quarter in range(96):
        measured = "" if quarter % 2 else 500 + max(quarter, 12 * (quarter > 7))
        lines.append(f"France\t2024-03-31\t{quarter // 4:02}:{quarter % 4 * 15:02}\t{measured}\t7\t")
    lines.append("Ces données sont fournies à titre indicatif, sans garantie.")
    series = read_series(saved("\n".join(lines).encode("cp1252"), "a.xls"), "Europe/Paris").series(
        "Consommation", 60
    )
    assert series.mw.tolist() == [501, 505, *range(513, 594, 4)]
    assert len(series.warnings) == 2
