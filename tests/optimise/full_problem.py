"""The problem of docs/model.md written out in full, to check the optimiser against.

It uses none of the engine's flow, outage or band code: every case has its own dense network, every
corner of the band is listed, and every case that loses a unit has its own vectors.
"""

from dataclasses import dataclass
from itertools import combinations, product

import cvxpy as cp
import numpy as np

from engine.study.conditions import period_conditions
from engine.study.elements import parse_outage, studied_outages


@dataclass
class Case:
    name: str | None
    units: np.ndarray  # masks of what survives
    farms: np.ndarray
    share: np.ndarray
    fixed_mw: np.ndarray
    factors: np.ndarray
    shift_mw: np.ndarray
    limit_mw: np.ndarray


def cases_of(study, now):
    network, branches = study.network, study.network.branches
    size = len(network.buses)
    for name in [None, *studied_outages(study, now)]:
        lost = parse_outage(study, name) if name else None
        closed = now.branch_on.copy()
        if lost and lost.kind == "branch":
            closed &= branches.trips_with != lost.index
        incidence = (np.eye(size)[branches.from_bus] - np.eye(size)[branches.to_bus]) * closed[:, None]
        reach = np.linalg.matrix_power(np.abs(incidence.T) @ np.abs(incidence) + np.eye(size), size) > 0
        live = reach[np.argmax(reach.sum(axis=1) * now.bus_on)]
        incidence *= live[branches.from_bus][:, None]
        # Unknowns: flows, then angles. Equations: each branch's drop, then each bus's balance.
        free, count = np.flatnonzero(live)[1:], len(branches)
        reactance = np.where(incidence.any(axis=1), branches.reactance_pu, 1)
        equations = np.block(
            [[-np.diag(reactance), incidence[:, free]], [incidence[:, free].T, np.zeros((len(free),) * 2)]]
        )
        to_flows = np.linalg.inv(equations)[:count]
        factors = to_flows[:, count:] @ np.eye(size)[free]
        shift_mw = to_flows[:, :count] @ (branches.shift_rad * network.base_mva * incidence.any(axis=1))
        kept = {"unit": live[network.units.bus], "wind": live[study.farm_bus], "load": live.copy()}
        if lost and lost.kind in kept:
            kept[lost.kind][lost.index] = False
        yield Case(
            name,
            kept["unit"] & now.unit_on,
            kept["wind"],
            now.load_share * kept["load"],
            now.fixed_demand_mw * live,
            factors,
            shift_mw,
            now.outage_limit_mw if name else now.normal_limit_mw,
        )


def corners(band, period, now, normal, level):
    """Of the band, and of its cut by the plane `normal · point = level`. A point is (winds, load)."""
    low = np.append(band.wind_low_mw[period] - now.wind_mw, band.load_low_mw[period] - now.load_mw)
    high = np.append(band.wind_high_mw[period] - now.wind_mw, band.load_high_mw[period] - now.load_mw)
    total = np.append(np.ones(len(now.wind_mw)), -1)
    least, most = (each[period] - now.wind_mw.sum() for each in (band.total_low_mw, band.total_high_mw))
    planes = [(total, least), (total, most), (normal, level)]
    box, found = np.array(list(product(*zip(low, high, strict=True)))), []
    for count in range(3):
        for cuts, free in product(combinations(planes, count), combinations(range(len(low)), count)):
            matrix, free = np.array([row for row, _ in cuts]).reshape(count, len(low)), list(free)
            if abs(np.linalg.det(matrix[:, free])) < 1e-12:
                continue
            points = box.copy()
            points[:, free] += np.linalg.solve(matrix[:, free], ([b for _, b in cuts] - box @ matrix.T).T).T
            found.append(points)
    points = np.vstack(found)
    in_box = np.all((low - 1e-9 <= points) & (points <= high + 1e-9), axis=1)
    in_total = (least - 1e-9 <= points @ total) & (points @ total <= most + 1e-9)
    return np.unique(np.round(points[in_box & in_total], 10), axis=0)


def surplus_terms(case, now):
    lost_demand = now.demand_mw.sum() - case.share.sum() * now.load_mw - case.fixed_mw.sum()
    return np.append(case.farms, -case.share.sum()), lost_demand - now.wind_mw[~case.farms].sum()


def other_injections(study, case, now, points):
    """Buses × points: all but the units."""
    wind = np.eye(len(case.share))[:, study.farm_bus] @ ((now.wind_mw + points[:, :-1]) * case.farms).T
    return wind - np.outer(case.share, now.load_mw + points[:, -1]) - case.fixed_mw[:, None]


def solve_in_full(study, band, *, least_violation=False, dispatch_mw=None):
    """The day's least cost, or its least sum of violations in outages; None if it is infeasible.

    With `dispatch_mw` the dispatch is fixed and the rule is that of `iterative`.
    """
    offers, costs, hours = study.offers, study.network.units.costs, study.forecast.period_hours
    at_bus = np.eye(len(study.network.buses))[:, study.network.units.bus]
    count, signed = at_bus.shape[1], study.security.allow_negative_shares
    constraints, cost, violation, before = (
        [],
        0,
        cp.Constant(0),
        (offers.initial_mw, ~np.isnan(offers.initial_mw)),
    )

    def slack(case, size):
        nonlocal violation
        if not (least_violation and case.name):
            return np.zeros((size, 1))
        variable = cp.Variable((size, 1), nonneg=True)
        violation += cp.sum(variable)
        return variable

    def vector(able, total, free_sign):
        variable = cp.Variable((count, 1), nonneg=not free_sign)
        constraints.extend([cp.multiply(~able[:, None], variable) == 0, cp.sum(variable) == total])
        return variable

    for period in range(len(study.forecast)):
        now = period_conditions(study, period)
        output, up, down = (
            cp.Variable(count),
            cp.Variable(count, nonneg=True),
            cp.Variable(count, nonneg=True),
        )
        constraints += [
            cp.sum(output) == now.net_demand_mw,
            output + up <= now.max_mw,
            output - down >= now.min_mw,
            up <= np.minimum(offers.max_up_mw, 1e4) * now.carries_reserve,
            down <= np.minimum(offers.max_down_mw, 1e4) * now.carries_reserve,
        ]
        if dispatch_mw is not None:
            constraints.append(cp.abs(output - dispatch_mw[period]) <= 1e-3)
        for unit in np.flatnonzero(now.unit_on):
            cost += hours * (
                costs.c2[unit] * output[unit] ** 2 + costs.c1[unit] * output[unit] + costs.c0[unit]
            )
            if costs.has_curve[unit]:
                mw, money = costs.curve_mw[unit], costs.curve_cost[unit]
                cost += hours * cp.max(
                    money[:-1] + cp.multiply(np.diff(money) / np.diff(mw), output[unit] - mw[:-1])
                )
            if before[1][unit] and np.isfinite(offers.ramp_mw_per_h[unit]):
                constraints.append(
                    cp.abs(output[unit] - before[0][unit]) <= offers.ramp_mw_per_h[unit] * hours
                )
        cost += hours * (offers.up_price @ up + offers.down_price @ down)
        before = output, now.unit_on

        common = [vector(now.carries_reserve, 1, signed) for _ in range(2)]
        for case in cases_of(study, now):
            lost, able = now.unit_on & ~case.units, now.carries_reserve & case.units
            (d_up, d_down), z, kink = common, np.zeros((count, 1)), 0.0
            if lost.any():
                d_up, d_down = vector(able, 1, signed), vector(able, 1, signed)
                if dispatch_mw is None:
                    z = vector(able, lost @ output, signed or (now.min_mw[lost] < 0).any())
                else:
                    kink = lost @ dispatch_mw[period]
            normal, offset = surplus_terms(case, now)
            points = corners(band, period, now, normal, kink - offset)
            past, each = (points @ normal + offset - kink)[None], np.ones((1, len(points)))
            moves = d_up @ np.maximum(-past, 0) - d_down @ np.maximum(past, 0) + z @ each
            setpoints = moves + cp.multiply(case.units, output)[:, None] @ each
            flows = case.factors @ at_bus @ setpoints + case.factors @ other_injections(
                study, case, now, points
            )
            flows = flows + case.shift_mw[:, None] @ each
            limit = (np.minimum(case.limit_mw, 1e4)[:, None] + slack(case, len(case.limit_mw))) @ each
            constraints += [
                moves <= (up[:, None] + slack(case, count)) @ each,
                -moves <= (down[:, None] + slack(case, count)) @ each,
                flows <= limit,
                -flows <= limit,
            ]
    problem = cp.Problem(cp.Minimize(violation if least_violation else cost), constraints)
    problem.solve(solver="CLARABEL")
    assert problem.status in ("optimal", "infeasible"), problem.status
    return problem.value if problem.status == "optimal" else None


def assert_lookups_hold(schedule, period, tolerance_mw=0.01):
    """At every corner and kink of every case that is claimed: balance, reserves, and flows solved here."""
    study, now = schedule.study, period_conditions(schedule.study, period)
    named = {each.outage for each in schedule.violations if each.period == period}
    at_bus = np.eye(len(study.network.buses))[:, study.network.units.bus]
    checked = 0
    for case in cases_of(study, now):
        normal, offset = surplus_terms(case, now)
        kink = schedule.dispatch_mw[period] @ ~case.units * (study.method == "iterative")
        points = corners(schedule.estimate.band, period, now, normal, kink - offset)
        for point, others_mw in zip(points, other_injections(study, case, now, points).T, strict=True):
            answer = schedule.lookup(period, point[:-1], case.name, point[-1])
            assert answer.covered == (not named & {None, case.name}), (case.name, answer.reasons)
            if not answer.covered:
                continue
            injection_mw = at_bus @ answer.setpoint_mw + others_mw
            flow_mw = case.factors @ injection_mw + case.shift_mw
            move_mw = answer.move_mw[case.units]
            assert abs(injection_mw.sum()) < tolerance_mw
            assert not answer.setpoint_mw[~case.units].any()
            assert np.all(np.abs(flow_mw) <= case.limit_mw + tolerance_mw)
            assert np.abs(flow_mw - answer.flow_mw).max() < tolerance_mw
            assert np.all(move_mw <= schedule.reserve_up_mw[period, case.units] + tolerance_mw)
            assert np.all(-move_mw <= schedule.reserve_down_mw[period, case.units] + tolerance_mw)
        checked += 1
    return checked
