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
_ENERGY_WORD = re.compile(r"(?<![^ _])(?<!per[ _])(?<!eur_)(?<!usd_)(([kmg])w(h)())(?![^ _])", re.IGNORECASE)
# Within a name, KW and GW may be a plant's initials, and `50 kW` is a size.
_KILOWATTS = re.compile(r"(?:(?<=[a-z])(?=kW$)|(?<=[^\d][ _])(?<!per[ _]))((k)[wW]()())(?![^ _])")
_IN_PROSE = re.compile(r"(?<![\d/] )(?<!/)(?<!per )\b([kMG]Wh?\b(?:/h)?)([)\]:= ]*\d)?")
_SPELLED = re.compile(r"(?i)(?:(k)ilo|(m)ega|(g)iga)watts?(?:[ _-]?(h)ours?|(s)tunden?)?")
_PRODUCT = re.compile(r"(?<=[kMG]W)[·⋅*. -]h\b")


@dataclass(frozen=True)
class Unit:
    name: str
    mw: float  # in one of it, or in one of it per hour
    is_energy: bool


MW = Unit("MW", 1.0, False)


def unit_in(label: str) -> Unit | None:
    label = _in_symbols(label)
    if "万kW" in label:  # ten thousand, as Japan's and China's operators count
        return Unit("万kWh", 10.0, True) if "万kWh" in label else Unit("万kW", 10.0, False)
    for pattern in (_BRACKETED, _LAST_WORD, _ANYWHERE, _ENERGY_WORD, _KILOWATTS):
        if found := pattern.findall(label):
            name, prefix, hours, per_hour = found[-1]
            if prefix or hours or (name == "W" and re.search(r"(?i)power|leistung|\[W\]", label)):
                return Unit(name, _MW_PER[prefix.lower()], bool(hours) and not per_hour)
    return None


def unit_named(cell: str) -> Unit | None:
    return unit_in(f"[{cell}]")


def units_of_title(title: str) -> tuple[list[Unit], Unit]:
    """Those that it mentions, and the table's own, which is not that of `Capacity (kW): 500`."""
    found = _IN_PROSE.findall(_in_symbols(title))
    units = list(dict.fromkeys(filter(None, (unit_named(name) for name, _ in found))))
    return units, units[0] if len(units) == 1 and not all(figure for _, figure in found) else MW


def _in_symbols(label: str) -> str:
    def symbol(found: re.Match[str]) -> str:
        prefix = "k" if found[1] else "M" if found[2] else "G"
        return f"{prefix}W{'h' if found[4] or found[5] else ''}"

    return _PRODUCT.sub("h", _SPELLED.sub(symbol, label))
