"""How `plan` and `verify` show a day."""

import numpy as np

from engine.cli.output import print_table, print_text
from engine.clock import clock_label, iso_utc, to_local
from engine.phrases import listed
from engine.schedule.explain import explain_period, period_state, promise
from engine.schedule.schedule import Schedule
from engine.study.conditions import capped_wind_mw
from engine.study.elements import element_label

_MOST_CAUSES = 8


def show_day(schedule: Schedule) -> None:
    study, band, verdict = schedule.study, schedule.estimate.band, schedule.verdict
    wind_mw = capped_wind_mw(study).sum(axis=1)
    low_mw = np.maximum(
        band.wind_low_mw.sum(axis=1), band.total_low_mw + band.load_low_mw - study.forecast.load_mw
    )
    high_mw = np.minimum(
        band.wind_high_mw.sum(axis=1), band.total_high_mw + band.load_high_mw - study.forecast.load_mw
    )
    rows = [
        (
            period,
            clock_label(schedule.time[period], study.timezone),
            study.forecast.load_mw[period],
            wind_mw[period],
            f"{low_mw[period]:,.1f} to {high_mw[period]:,.1f}",
            plan.reserve_up_mw.sum(),
            plan.reserve_down_mw.sum(),
            plan.cost,
            "secure" if schedule.secure[period] else period_state(schedule, period).upper(),
        )
        for period, plan in enumerate(schedule.plans)
    ]
    day = to_local(schedule.time[0], study.timezone).date()
    print_table(
        f"{study.name}: {day} ({study.timezone}), method {study.method}, solver {study.solver}",
        ("Period", "Time", "Load MW", "Wind MW", "Band MW", "Up MW", "Down MW", "Cost", "State"),
        rows,
    )
    reserve_cost = sum(plan.reserve_cost for plan in schedule.plans)
    assumed = " (reserve prices are assumed)" if study.offers.prices_assumed else ""
    print_text(f"Total cost {schedule.cost.sum():,.2f}, of which reserve {reserve_cost:,.2f}{assumed}.")
    print_text(
        f"{schedule.secure.sum()} of {len(rows)} periods are secure; {len(verdict.cases):,} cases verified."
    )
    print_text(promise(schedule))
    if study.security.skip:
        print_text(
            f"Not studied: {listed((element_label(study, name) for name in study.security.skip), 12)}."
        )
    for period in np.flatnonzero(~schedule.secure).tolist():
        print_text(f"\nPeriod {period} ({rows[period][1]}) is NOT SECURE:")
        sentences = explain_period(schedule, period)
        if len(sentences) > _MOST_CAUSES + 3:
            sentences[_MOST_CAUSES:-2] = [
                f"And {len(sentences) - _MOST_CAUSES - 2} more; --json lists every one."
            ]
        for sentence in sentences:
            print_text(f"  - {sentence}")


def day_as_json(schedule: Schedule) -> dict[str, object]:
    study, periods = schedule.study, range(len(schedule.plans))
    return {
        "name": study.name,
        "method": study.method,
        "solver": study.solver,
        "time": [iso_utc(time) for time in schedule.time],
        "total_cost": schedule.cost.sum(),
        "cost": schedule.cost,
        "reserve_cost": [plan.reserve_cost for plan in schedule.plans],
        "prices_assumed": study.offers.prices_assumed,
        "secure": schedule.secure,
        "violations": schedule.violations,
        "explanations": [explain_period(schedule, period) for period in periods],
        "wind_caps": schedule.wind_caps,
        "binding": [plan.binding for plan in schedule.plans],
        "not_studied": study.security.skip,
        "promise": promise(schedule),
        "warnings": schedule.warnings,
    }
