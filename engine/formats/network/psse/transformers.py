"""Transformers as branches, for every winding and impedance code."""

import math
from dataclasses import dataclass

import numpy as np

from engine.formats.network.psse.records import Record
from engine.formats.network.psse.sections import RawFile

_PAIRS = ("1-2", "2-3", "3-1")
_WINDING_OUT = {2: 1, 3: 2, 4: 0}  # by STAT


@dataclass(frozen=True)
class Leg:
    """A winding, or the whole of a two-winding transformer."""

    winding: Record
    reactance_pu: float  # between the ideal transformers, on the system base
    tap: float
    shift_deg: float
    in_service: bool


class Transformers:
    def __init__(self, raw: RawFile, base_kv: dict[float, float]) -> None:
        self._base_mva, self._base_kv = raw.base_mva, base_kv
        self._tables = {
            table[0].number("I"): _correction_points(table, raw.revision)
            for table in raw.sections["impedance correction"]
        }

    def legs(self, records: list[Record]) -> list[Leg]:
        head, impedances, *windings = records
        status = head.code("STAT", 1, range(5 if len(windings) == 3 else 2))
        ratios = [self._ratio(head, end, winding) for end, winding in zip("IJK", windings, strict=False)]
        if len(windings) == 2:
            impedance = self._impedance(head, impedances, "1-2") * self._correction(windings[0], ratios[0])
            # An ideal transformer stands at each end, so both ratios scale the reactance.
            tap = ratios[0] * ratios[1]
            return [Leg(windings[0], impedance.imag, tap, windings[0].number("ANG", 0), status == 1)]

        between = np.array([self._impedance(head, impedances, pair) for pair in _PAIRS])
        factors = np.array([self._correction(*each) for each in zip(windings, ratios, strict=True)])
        if head.code("ZCOD", 0):  # the tables correct the measured impedances, not those of the star
            between, factors = between * factors, np.ones(3)
        star = (between.sum() / 2 - np.roll(between, -1)) * factors
        return [
            Leg(
                winding,
                star[index].imag,
                ratios[index],
                winding.number("ANG", 0),
                status != 0 and _WINDING_OUT.get(status) != index,
            )
            for index, winding in enumerate(windings)
        ]

    def _ratio(self, head: Record, end: str, winding: Record) -> float:
        """The winding's voltage, per unit of its bus's base voltage."""
        code, bus = head.code("CW", 1, (1, 2, 3)), abs(head.number(end))
        if bus not in self._base_kv:
            raise head.error(f"{end} is {bus:.12g}; there is no such bus")
        base_kv, nominal_kv = self._base_kv[bus], winding.number("NOMV", 0)
        ratio = winding.number("WINDV", 0) or (base_kv if code == 2 else 1)  # MATPOWER writes 0 for nominal
        if code == 2 or (code == 3 and nominal_kv):
            if base_kv <= 0:
                raise head.error(f"CW is {code}, so bus {bus:.12g} needs its base voltage, BASKV")
            ratio *= (1 if code == 2 else nominal_kv) / base_kv
        if ratio <= 0:
            raise winding.error(f"the winding's ratio is {ratio:g}; give a positive WINDV")
        return ratio

    def _impedance(self, head: Record, record: Record, pair: str) -> complex:
        """Per unit on the system's MVA base. The winding's voltage base is carried by its ratio."""
        code = head.code("CZ", 1, (1, 2, 3))
        resistance, reactance = record.number(f"R{pair}", 0), record.number(f"X{pair}")
        if code == 1:
            return complex(resistance, reactance)
        rated_mva = record.number(f"SBASE{pair}", self._base_mva)
        if rated_mva <= 0:
            raise record.error(f"CZ is {code}, so SBASE{pair} must be positive, not {rated_mva:g}")
        if code == 3:  # load loss in watts, and the impedance's magnitude
            resistance /= 1e6 * rated_mva
            if abs(resistance) > abs(reactance):
                raise record.error(f"CZ is 3, and the load loss R{pair} is more than X{pair} allows")
            reactance = math.copysign(math.sqrt(reactance * reactance - resistance * resistance), reactance)
        return complex(resistance, reactance) * (self._base_mva / rated_mva)

    def _correction(self, winding: Record, ratio: float) -> complex:
        if not (number := winding.number("TAB", 0)):
            return 1
        if not (points := self._tables.get(number)):
            raise winding.error(f"TAB is {number:g}; there is no such impedance correction table")
        setting = winding.number("ANG", 0) if controls_angle(winding) else ratio
        settings = sorted(points)
        return complex(np.interp(setting, settings, [points[each] for each in settings]))


def controls_angle(winding: Record) -> bool:
    return abs(winding.number("COD", 0)) in (3, 5)


def _correction_points(table: list[Record], revision: int) -> dict[float, complex]:
    """The factor at each ratio or angle; from revision 34 it is complex."""
    values = [record.parse("a point", field or "0") for record in table for field in record.fields][1:]
    width = 3 if revision >= 34 else 2
    points = [values[start : start + width] for start in range(0, len(values) - width + 1, width)]
    return {setting: complex(*factor) for setting, *factor in points if any(factor)}
