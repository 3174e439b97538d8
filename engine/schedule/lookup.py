"""What each unit must do, for a wind and an outage. Nothing here solves a problem."""

from collections.abc import Sequence
from numbers import Integral

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError, Problem
from engine.grid.flow import PowerFlow
from engine.phrases import listed
from engine.schedule import rule
from engine.schedule.loss import Loss, loss_of
from engine.schedule.reasons import outside_band, vector_and_why, why_not_secure
from engine.schedule.results import Answer, PeriodPlan, Verdict
from engine.study.conditions import Conditions, period_conditions
from engine.study.elements import parse_outage
from engine.study.study import Study
from engine.wind.band import Band

_NOTHING_MW = 1e-4  # less than this is the solver's rounding
_LARGEST_DEVIATION_MW = 1e9


class Desk:
    """Answers lookups, keeping each period's conditions and each topology's factorisation."""

    def __init__(self, study: Study, band: Band, plans: Sequence[PeriodPlan], verdict: Verdict) -> None:
        self._study, self._band, self._plans, self._verdict = study, band, plans, verdict
        self._case_column = {name: column for column, name in enumerate(verdict.cases)}
        self._conditions: dict[int, Conditions] = {}
        self._power_flows: dict[bytes, PowerFlow] = {}

    def answer(
        self,
        period: int,
        wind_deviation_mw: Sequence[float] | Floats | None,
        outage: str | None,
        load_deviation_mw: float,
    ) -> Answer:
        study = self._study
        period, farm_deviation_mw, load_deviation_mw = _checked(
            study, period, wind_deviation_mw, load_deviation_mw
        )
        element = None if outage is None else parse_outage(study, outage)
        name = element.name if element else None
        if period not in self._conditions:
            self._conditions[period] = period_conditions(study, period)
        conditions, plan = self._conditions[period], self._plans[period]
        loss = loss_of(study, conditions, element)
        studied = name is None or self._is_studied(period, name)

        farms = conditions.farm_on & ~loss.farms
        wind_mw = (conditions.wind_mw + farm_deviation_mw) * farms
        load_share = conditions.load_share * ~loss.loads
        load_mw = load_share * (conditions.load_mw + load_deviation_mw)
        surplus_mw = (
            loss.surplus_mw(conditions)
            + farm_deviation_mw[farms].sum()
            - load_share.sum() * load_deviation_mw
        )
        lost_output_mw = plan.dispatch_mw[loss.units].sum()
        unplanned_mw = conditions.net_demand_mw - plan.dispatch_mw.sum()  # only where no plan balances
        deficit_mw = lost_output_mw - surplus_mw + unplanned_mw

        # With no vector for the outage, all of the deficit is left to be spread pro rata to reserve.
        wanted_mw = np.zeros_like(plan.dispatch_mw)
        if studied:
            up, down, replacement_mw = rule.full_vectors(
                plan.vectors, plan.vectors.row_of.get(name or "", 0), len(wanted_mw)
            )
            wanted_mw = rule.moves_mw(
                up, down, replacement_mw, surplus_mw - rule.kink_mw(study.method, lost_output_mw)
            )
        up_mw, down_mw = plan.reserve_up_mw * ~loss.units, plan.reserve_down_mw * ~loss.units
        move_mw, unmet_mw = rule.within_reserve(wanted_mw, deficit_mw, up_mw, down_mw)
        setpoint_mw = (plan.dispatch_mw + move_mw) * ~loss.units

        flow_mw = self._flows_mw(conditions, loss, setpoint_mw, wind_mw, load_mw, float(unmet_mw))
        limit_mw = conditions.outage_limit_mw if name else conditions.normal_limit_mw
        outside = outside_band(
            study, self._band, period, conditions, loss, farm_deviation_mw, load_deviation_mw
        )
        reasons = outside + why_not_secure(study, self._verdict, plan, conditions, name, studied)
        vector, why = vector_and_why(study, name, studied, loss, float(surplus_mw), float(lost_output_mw))
        # A covered case may pass its reserve by the verifier's tolerance; that is no call to shed load.
        shortfall_mw = float(unmet_mw) if reasons and abs(unmet_mw) > _NOTHING_MW else 0.0
        return Answer(
            period=period,
            outage=name,
            setpoint_mw=setpoint_mw + 0.0,
            move_mw=setpoint_mw - plan.dispatch_mw,
            shares=move_mw / move_mw.sum() + 0.0 if abs(move_mw.sum()) > _NOTHING_MW else None,
            flow_mw=flow_mw,
            covered=not reasons,
            shortfall_mw=shortfall_mw,
            inside_band=not outside,
            reasons=reasons,
            vector=vector,
            why=why,
            deficit_mw=float(deficit_mw),
            reserve_up_left_mw=np.maximum(up_mw - move_mw, 0),
            reserve_down_left_mw=np.maximum(down_mw + move_mw, 0),
            limit_mw=limit_mw.copy(),
            loading=np.abs(flow_mw) / limit_mw,
            lost_units=loss.units,
            lost_branches=loss.branches,
            lost_buses=loss.buses,
        )

    def _is_studied(self, period: int, outage: str) -> bool:
        column = self._case_column.get(outage)
        return column is not None and not np.isnan(self._verdict.worst_loading[period, column])

    def _flows_mw(
        self,
        conditions: Conditions,
        loss: Loss,
        setpoint_mw: Floats,
        wind_mw: Floats,
        load_mw: Floats,
        unmet_mw: float,
    ) -> Floats:
        study = self._study
        blowing_mw = np.maximum(wind_mw, 0)
        spilled_mw = np.clip(-unmet_mw, 0, blowing_mw.sum())
        # A surplus beyond all the wind has nowhere else to go, so it too is spread over the load.
        shed_mw = (unmet_mw + spilled_mw) * rule.pro_rata(
            np.maximum(load_mw, 0), conditions.bus_on & ~loss.buses
        )
        injection_mw = shed_mw - load_mw - conditions.fixed_demand_mw * ~loss.buses
        np.add.at(injection_mw, study.network.units.bus, setpoint_mw)
        np.add.at(
            injection_mw, study.farm_bus, wind_mw - spilled_mw * rule.pro_rata(blowing_mw, blowing_mw > 0)
        )

        topology = conditions.branch_on.tobytes()
        if topology not in self._power_flows:
            self._power_flows[topology] = PowerFlow(study.network, conditions.branch_on)
        power_flow = self._power_flows[topology]
        flow_mw = power_flow.flows_mw(injection_mw)
        if loss.opened.size:
            flow_mw = flow_mw + flow_mw[loss.opened] @ power_flow.outage_factors(loss.opened)
        return np.where(loss.branches, 0.0, flow_mw)


def _checked(
    study: Study, period: int, wind_deviation_mw: Sequence[float] | Floats | None, load_deviation_mw: float
) -> tuple[int, Floats, float]:
    """The arguments as plain numbers, whatever kinds the caller used."""
    problems, period_count, farm_count = [], len(study.forecast), len(study.farms)
    if not isinstance(period, Integral) or not 0 <= period < period_count:
        problems.append(f"there is no period {period!r}. Give a whole number from 0 to {period_count - 1}")
    try:
        given_mw = np.zeros(farm_count) if wind_deviation_mw is None else wind_deviation_mw
        wind_mw, load_mw = np.array(given_mw, dtype=float, ndmin=1), float(load_deviation_mw)
        finite = bool(np.all(np.abs(np.append(wind_mw, load_mw)) < _LARGEST_DEVIATION_MW))
    except (TypeError, ValueError):
        finite = False
    if not finite:
        problems.append(
            f"deviations must be finite numbers of MW, not {wind_deviation_mw!r} and {load_deviation_mw!r}"
        )
    elif wind_mw.shape != (farm_count,):
        farms = listed(farm.name for farm in study.farms) or "there are none"
        problems.append(f"give one wind deviation for each farm ({farms}), not {wind_mw.size}")
    if problems:
        raise InputError(map(Problem, problems))
    return int(period), wind_mw, load_mw
