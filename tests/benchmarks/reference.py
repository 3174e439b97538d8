"""Every reference study in full: costs against `expected.csv`, then lookups from the reloaded file.

    python -m tests.benchmarks.reference STUDIES [--method split] [--solver clarabel] [--only NAME ...]

Each listed period is looked up for every case, at the band's two ends and at the forecast.
"""

import argparse
import tempfile
import time
from pathlib import Path

import numpy as np

from engine import load_schedule, load_study, plan
from engine.study.conditions import period_conditions
from engine.wind.polytope import deviation_region
from tests.test_reference_studies import expected_costs


def worst_lookup_mw(schedule, period):
    """The most by which a covered lookup breaks balance or a flow limit."""
    now, worst_mw = period_conditions(schedule.study, period), 0.0
    region = deviation_region(
        schedule.estimate.band.take([period]), now.wind_mw[None], np.array([now.load_mw])
    )
    ones = np.ones(region.low.shape)
    for point in np.vstack([region.best(ones), region.best(-ones), 0 * ones]):
        for name in (None, *schedule.verdict.cases[1:]):
            answer = schedule.lookup(period, point[:-1], name, -point[-1])
            assert answer.covered or not schedule.secure[period]
            if answer.covered:
                unbalanced_mw = abs(answer.move_mw[~answer.lost_units].sum() - answer.deficit_mw)
                worst_mw = max(worst_mw, unbalanced_mw, (np.abs(answer.flow_mw) - answer.limit_mw).max())
    return worst_mw


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", type=Path)
    parser.add_argument("--method", default="split")
    parser.add_argument("--solver", default="clarabel")
    parser.add_argument("--only", nargs="*")
    arguments = parser.parse_args()
    for folder in sorted(arguments.studies.iterdir()):
        if arguments.only and folder.name not in arguments.only:
            continue
        started = time.perf_counter()
        schedule = plan(load_study(folder / "study.toml"), arguments.method, arguments.solver)
        seconds, expected = time.perf_counter() - started, expected_costs(folder)
        with tempfile.TemporaryDirectory() as scratch:
            schedule.save(Path(scratch) / "day.h5")
            schedule = load_schedule(Path(scratch) / "day.h5")
        gaps = [schedule.cost[period] / cost - 1 for period, cost in expected.items() if cost is not None]
        same = all(schedule.secure[period] == (cost is not None) for period, cost in expected.items())
        print(
            f"{folder.name}: {seconds:.1f} s, cost {min(gaps):+.1e} to {max(gaps):+.1e} from the reference, "
            f"insecure {np.flatnonzero(~schedule.secure).tolist()} "
            f"({'as expected' if same else 'NOT AS EXPECTED'}), "
            f"lookups within {max(worst_lookup_mw(schedule, period) for period in expected):.4f} MW",
            *schedule.warnings,
            flush=True,
        )


if __name__ == "__main__":
    main()
