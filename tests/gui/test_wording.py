from dataclasses import replace

from gui.wording import day_text, period_starts
from tests.builders import five_bus_study


def hours(count, **changes):
    return five_bus_study(load_mw=[180] * count, wind_mw=[20] * count, **changes)


def test_a_whole_day_is_named_and_a_part_has_its_times():
    study = hours(24)
    assert day_text(study) == "Mon 03 Jun 2024"
    assert (
        day_text(replace(study, forecast=study.forecast.take(slice(14, None))))
        == "Mon 03 Jun 2024, 14:00–00:00"
    )


def test_periods_that_cross_local_midnight_carry_their_day():
    study = hours(24, timezone="Europe/Berlin")
    assert day_text(study) == "Mon 03 Jun 2024 02:00 to Tue 04 Jun 2024 02:00"
    assert period_starts(study)[21:23] == ["03 Jun 23:00", "04 Jun 00:00"]
