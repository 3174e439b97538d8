"""A study whose past days are quick to plan."""

from tests.wind.histories import date_of, make_history, study_of

DAYS = (date_of(116), date_of(119))


def quick_study(**options):
    """Days of three eight-hour periods."""
    return study_of(make_history(120, hours=8.0), **options)
