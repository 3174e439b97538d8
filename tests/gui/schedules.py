"""Small planned days for the window's tests."""

from functools import cache

from engine import plan
from engine.study.study import Farm, Security
from tests.builders import five_bus_study, make_network, make_study


@cache
def secure_schedule():
    return plan(five_bus_study(name="<b>Five</b> buses", security=Security(skip=("load:2",))), jobs=1)


@cache
def windy_schedule():
    """A farm behind two 50 MW lines. In periods 1 and 3 its band reaches 70 MW, too much for one."""
    network = make_network([200, 0], [(1, 2, 0.1, 50)] * 2, [(1, 0, 250, 0.01, 10), (1, 0, 250, 0.02, 12)])
    farm, security = Farm("Ridge", 2, 100), Security(outages=("branch", "unit"))
    return plan(make_study(network, [farm], [200] * 4, [20, 60, 30, 60], security=security), jobs=1)
