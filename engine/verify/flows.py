"""Each branch's flow at its own worst wind."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from engine.arrays import Floats, Ints
from engine.schedule.results import TOLERANCE_MW, Violation
from engine.verify.batch import Batch
from engine.verify.circuit import Circuit
from engine.verify.response import Response, violation
from engine.wind.polytope import peak


@dataclass(frozen=True, eq=False)
class Suspects:
    """A row for each branch and period whose flow may be overloaded, or may be the most loaded."""

    branch: Ints
    position: Ints
    limit_mw: Floats
    steady_mw: Floats
    up: Floats
    down: Floats
    gain: Floats
    weight: Floats
    kink_mw: Floats


@dataclass(frozen=True, eq=False)
class CaseReport:
    """With an entry for each period of the batch."""

    worst_loading: Floats
    worst_branch: Ints
    violations: list[Violation]


def suspects_of(batch: Batch, limit_mw: Floats, circuit: Circuit, response: Response) -> Suspects:
    count, region, kink_mw = len(batch.plans), batch.region, response.kink_mw
    flows = circuit.flows_mw(response.injections, with_shifts=count)
    steady_mw, up, down, gain = np.split(flows, [count, 2 * count, 3 * count], axis=1)
    forecast_mw = np.abs(steady_mw + up * np.maximum(kink_mw, 0) + down * np.minimum(kink_mw, 0))
    swing_mw = np.abs(response.past_kink_mw + kink_mw).max(axis=0)
    ceiling_mw = np.maximum(np.abs(up), np.abs(down)) * swing_mw + forecast_mw
    ceiling_mw += np.abs(gain) @ np.maximum(region.high, -region.low).T
    floor = np.minimum((forecast_mw / limit_mw).max(axis=0, initial=0), 1)
    rows = branch, position = np.nonzero(ceiling_mw / limit_mw > floor * (1 - 1e-9))
    return Suspects(
        branch=branch,
        position=position,
        limit_mw=limit_mw[rows],
        steady_mw=steady_mw[rows],
        up=up[rows],
        down=down[rows],
        gain=gain[branch],
        weight=response.weight[position],
        kink_mw=kink_mw[position],
    )


def check_flows(
    batch: Batch, outages: Sequence[str | None], suspects: Sequence[Suspects]
) -> list[CaseReport]:
    """Several cases at once, since on a small grid each has too few rows to be worth a sort."""
    case = np.repeat(np.arange(len(suspects)), [len(each.branch) for each in suspects])
    rows = Suspects(
        *(np.concatenate([getattr(each, field.name) for each in suspects]) for field in fields(Suspects))
    )
    region = batch.region.take(rows.position)
    forward, backward = (
        peak(region, sign * rows.gain, rows.weight, rows.kink_mw, -sign * rows.up, -sign * rows.down)
        for sign in (1, -1)
    )
    forward_mw, backward_mw = forward.value + rows.steady_mw, backward.value - rows.steady_mw
    flow_mw = np.maximum(forward_mw, backward_mw)
    loading = flow_mw / rows.limit_mw

    shape = (len(suspects), len(batch.plans))
    worst_loading, worst_branch = np.zeros(shape), np.full(shape, -1)
    np.maximum.at(worst_loading, (case, rows.position), loading)
    top = loading == worst_loading[case, rows.position]
    worst_branch[case[top], rows.position[top]] = rows.branch[top]
    found = [CaseReport(*each, []) for each in zip(worst_loading, worst_branch, strict=True)]
    for row in np.flatnonzero(flow_mw > rows.limit_mw + TOLERANCE_MW):
        point = (forward if forward_mw[row] >= backward_mw[row] else backward).point[row]
        limit_mw, element = float(rows.limit_mw[row]), f"branch:{rows.branch[row] + 1}"
        excess_mw = flow_mw[row] - limit_mw
        found[case[row]].violations.append(
            violation(batch, rows.position[row], outages[case[row]], element, excess_mw, point, limit_mw)
        )
    return found
