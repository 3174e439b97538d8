"""PyPSA's security-constrained dispatch, with HiGHS, of a study with branch outages only and no wind.

    python -m tests.benchmarks.pypsa_peer STUDY

The last line printed is JSON with the total cost.
"""

import json
import sys

import numpy as np
import pandas as pd
import pypsa

from engine import load_study
from engine.study.conditions import day_conditions
from engine.study.elements import studied_outages


def main(path):
    study = load_study(path)
    day, network = day_conditions(study), study.network
    now, branches, units, costs = day[0], network.branches, network.units, network.units.costs
    buses = network.buses.number.astype(str)

    peer = pypsa.Network()
    peer.set_snapshots(range(len(day)))
    peer.add("Bus", buses, v_nom=1.0)
    peer.add("Load", buses, bus=buses, p_set=pd.DataFrame([each.demand_mw for each in day], columns=buses))
    on = np.flatnonzero(now.branch_on)
    peer.add(
        "Line",
        [f"branch:{row + 1}" for row in on],
        bus0=buses[branches.from_bus[on]],
        bus1=buses[branches.to_bus[on]],
        x=branches.reactance_pu[on] / network.base_mva,
        s_nom=now.normal_limit_mw[on],
    )
    on = np.flatnonzero(now.max_mw > 0)
    peer.add(
        "Generator",
        [f"unit:{row + 1}" for row in on],
        bus=buses[units.bus[on]],
        p_nom=now.max_mw[on],
        p_min_pu=now.min_mw[on] / now.max_mw[on],
        marginal_cost=costs.c1[on],
        marginal_cost_quadratic=costs.c2[on],
    )
    outages = pd.Index(studied_outages(study, now))
    peer.optimize.optimize_security_constrained(branch_outages=outages, solver_name="highs")
    print(json.dumps({"total_cost": peer.objective + len(day) * costs.c0[now.unit_on].sum()}))


if __name__ == "__main__":
    main(sys.argv[1])
