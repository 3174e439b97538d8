"""What `reservedesk verify --samples` prints."""

from engine.cli.output import print_table, print_text
from engine.clock import clock_label
from engine.evidence.monte_carlo import CONFIDENCE, MonteCarlo


def show(result: MonteCarlo) -> None:
    epsilon = None if result.epsilon is None else f"{100 * result.epsilon:g}%"
    (low, high), exceeded = result.interval, result.exceeded
    rows = [
        (
            period,
            clock_label(time, result.timezone),
            f"{result.outside_band[period] / result.samples:.2%}",
            f"{result.rate[period]:.2%}",
            f"{100 * low[period]:.2f}–{high[period]:.2%}",
            f"OVER {epsilon or '0%'}" if exceeded[period] else epsilon,
            result.commonest[period] or "",
        )
        for period, time in enumerate(result.time)
    ]
    headers = (
        "Period",
        "Time",
        "Outside\nband",
        "Violations",
        f"{CONFIDENCE:.0%} interval",
        "ε",
        "Case that\nfails most",
    )
    print_table(f"Monte Carlo: {result.samples:,} samples a period, each under every outage", headers, rows)
    print_text(result.summary)


def as_json(result: MonteCarlo) -> dict[str, object]:
    (low, high), exceeded = result.interval, result.exceeded
    return {
        "samples": result.samples,
        "epsilon": result.epsilon,
        "epsilon_tested": result.epsilon is not None,
        "confidence": CONFIDENCE,
        "summary": result.summary,
        "periods": [
            {
                "period": period,
                "time": time,
                "violation_rate": result.rate[period],
                "interval": [low[period], high[period]],
                "exceeded": exceeded[period],
                "shortfall_rate": result.short[period] / result.samples,
                "overload_rate": result.overloaded[period] / result.samples,
                "outside_band_rate": result.outside_band[period] / result.samples,
                "commonest_case": result.commonest[period],
            }
            for period, time in enumerate(result.time)
        ],
    }
