"""Whether a study's farms, outages and load fit its network."""

from engine.limits import MAX_BUSES_PLANNED
from engine.study.elements import parse_element
from engine.study.findings import Findings
from engine.study.plausibility import load_doubt
from engine.study.study import Study


def check_against_network(study: Study, findings: Findings) -> None:
    buses = study.network.buses
    if len(buses) > MAX_BUSES_PLANNED:
        message = f"the network has {len(buses):,} buses and the limit for planning is {MAX_BUSES_PLANNED:,}"
        findings.error(f"{message}; reduce it to the area that is operated", "network")
    if not study.network.units.in_service.any():
        findings.error(
            "the network has no unit in service; set the status of those committed to 1", "network"
        )
    _check_load(study, findings)
    for index, farm in enumerate(study.farms):
        field = f"wind.{index}.bus"
        if farm.bus not in buses.index_of and farm.bus >= 0:
            span = f"whose buses are numbered from {buses.number.min()} to {buses.number.max()}"
            findings.error(f"there is no bus {farm.bus} in the network, {span}", field)
    for name in study.security.skip:
        with findings.collect("security.skip"):
            parse_element(study, name)


def _check_load(study: Study, findings: Findings) -> None:
    buses = study.network.buses
    network_load_mw = float(buses.load_mw[buses.in_service].sum())
    if network_load_mw <= 0 and study.forecast.load_mw.any():
        message = f"the network's loads add up to {network_load_mw:g} MW, so the forecast cannot be spread"
        findings.error(f"{message} over them; give the buses their usual loads", "network")
    columns = {"The load forecast": ("forecast.load", study.forecast.load_mw)}
    if study.history is not None:
        columns["In the history, load_forecast"] = ("history.load_forecast", study.history.load_forecast_mw)
        columns["In the history, load_actual"] = ("history.load_actual", study.history.load_actual_mw)
    for subject, (field, mw) in columns.items():
        if doubt := load_doubt(mw, network_load_mw):
            findings.warn(f"{subject} {doubt}.", field)
