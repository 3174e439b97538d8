"""The DC flow of a network file's own dispatch, by which a reading can be checked."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.grid.flow import PowerFlow
from engine.grid.network import Network
from engine.grid.topology import parts
from engine.phrases import listed


@dataclass(frozen=True, eq=False)
class OwnFlow:
    flow_mw: Floats  # each branch row, at the from end
    balancing_mw: dict[int, float]  # what is added at the bus, by number, that balances each part
    warnings: list[str]


def own_flow(network: Network) -> OwnFlow:
    buses, units, closed = network.buses, network.units, network.branches.in_service
    made_mw = np.bincount(units.bus, units.output_mw * units.in_service, len(buses))
    injection_mw = (made_mw - buses.load_mw - network.fixed_demand_mw) * buses.in_service
    labels = parts(network, closed)
    references_first = np.argsort(~buses.is_reference, kind="stable")
    balancing = references_first[np.unique(labels[references_first], return_index=True)[1]]
    balancing = balancing[buses.in_service[balancing]]
    missing_mw = -np.bincount(labels, injection_mw)[labels[balancing]]

    def named(positions: np.ndarray) -> str:
        return listed(map(str, buses.number[positions]))

    warnings = []
    if len(balancing) > 1:
        warnings.append(f"the grid is in {len(balancing)} parts, balanced at buses {named(balancing)}")
    if len(stand_ins := balancing[~buses.is_reference[balancing]]):
        warnings.append(f"where there is no reference bus, the first bus balances: {named(stand_ins)}")
    if len(spare := np.setdiff1d(np.flatnonzero(buses.is_reference), balancing)):
        warnings.append(f"one reference bus balances each part, so these do not: {named(spare)}")
    return OwnFlow(
        PowerFlow(network, closed).flows_mw(injection_mw),
        dict(zip(buses.number[balancing].tolist(), missing_mw.tolist(), strict=True)),
        warnings,
    )
