"""Cost against ε, so that a risk is chosen with its price in view."""

from collections.abc import Callable
from functools import partial

from engine.evidence.past_bands import FITTED_BANDS
from engine.evidence.risk_price import EPSILONS, RiskPrice, RiskPrices, cost_against_epsilon
from engine.study.study import Study
from gui import theme
from gui.evidence.arrange import column_of, side_by_side
from gui.evidence.check import NO_FORECAST, Check, history_obstacle
from gui.session import Session
from gui.widgets.plot import Plot
from gui.widgets.table import Column, DataTable
from gui.wording import TERMS

_RISK = "Risk ε in each period, %"


class RiskPriceCheck(Check):
    name = "Price of risk"
    question = "What would a smaller or a larger risk cost?"
    method = (
        f"Plans the study's day with both bands at risks ε from {min(EPSILONS):.0%} to {max(EPSILONS):.0%}.\n"
        "The risk and the band are then set on the Inputs page."
    )

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.cost = Plot("Cost of the day", "Cost", _RISK, spec=",.2f", tip="Generation and reserve.")
        self.width_plot = Plot("Mean width of the band", "MW", _RISK)
        self.table = DataTable()
        side_by_side(self.figures, (column_of(self.cost, self.width_plot), 55), (self.table, 45))

    def obstacle(self, study: Study) -> str:
        return history_obstacle(study) or ("" if len(study.forecast) else NO_FORECAST)

    def call(self, study: Study) -> Callable[..., RiskPrices]:
        return partial(cost_against_epsilon, study, sorted({*EPSILONS, study.risk.epsilon}))

    def draw(self) -> None:
        result: RiskPrices = self.result
        colours, points = theme.current(), result.points
        for plot, field in ((self.cost, "cost"), (self.width_plot, "mean_width_mw")):
            plot.clear()
            for band, colour in zip(FITTED_BANDS, (colours.accent, colours.wind), strict=True):
                curve = result.curve(band)
                risks = [100 * point.epsilon for point in curve]
                plot.add_line(
                    band.capitalize(), risks, [getattr(each, field) for each in curve], colour, points=True
                )
        self.table.show_columns(
            [
                Column("Band", [point.band.capitalize() for point in points]),
                Column("Risk ε\n(%)", [100 * point.epsilon for point in points], "g", TERMS["Risk ε"]),
                Column("Cost", [point.cost for point in points], ",.2f"),
                Column("Of which\nreserve", [point.reserve_cost for point in points], ",.2f"),
                Column("Width\n(MW)", [point.mean_width_mw for point in points], ",.1f", TERMS["Band"]),
                Column("", [self._remark(point) for point in points]),
            ],
            [
                "alarm" if each.insecure_periods else "warning" if each.short_history else "plain"
                for each in points
            ],
        )

    def _remark(self, point: RiskPrice) -> str:
        assert self.result_study is not None
        risk = self.result_study.risk
        remarks = {
            "this study": (point.band, point.epsilon) == (risk.band, risk.epsilon),
            f"✕ {point.insecure_periods} insecure": point.insecure_periods > 0,
            "▲ short history": point.short_history,
        }
        return ", ".join(remark for remark, applies in remarks.items() if applies)
