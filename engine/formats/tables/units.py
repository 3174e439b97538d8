"""The unit of power or energy that a header names."""

import re
from dataclasses import dataclass

_MW_PER = {"": 1e-6, "k": 1e-3, "m": 1.0, "g": 1e3}
# Not the unit of a price (EUR/MWh), nor part of a name (Over100MW, GW1).
_BRACKETED = re.compile(
    r"[(\[](?:[^()\[\]/]*[ ,;])?(?<!per )(([kmg]?)w(h?)(/h)?)(?![^\W_])[^()\[\]]*[)\]]", re.I
)
_LAST_WORD = re.compile(r"(?:[ _,-]|^(?=mw|kwh))(?<!per[ _])(([kmg])w(h?)(/h)?)$", re.IGNORECASE)
_ANYWHERE = re.compile(r"(?<![\d/A-Z])(?<!per[ _])(([kMG])W(h)(/h)?)(?![a-z])")


@dataclass(frozen=True)
class Unit:
    name: str
    mw: float  # in one of it, or in one of it per hour
    is_energy: bool


MW = Unit("MW", 1.0, False)


def unit_in(label: str) -> Unit | None:
    for pattern in (_BRACKETED, _LAST_WORD, _ANYWHERE):
        if found := pattern.findall(label):
            name, prefix, hours, per_hour = found[-1]
            if prefix or hours or (name == "W" and re.search(r"(?i)power|leistung|\[W\]", label)):
                return Unit(name, _MW_PER[prefix.lower()], bool(hours) and not per_hour)
    return None
