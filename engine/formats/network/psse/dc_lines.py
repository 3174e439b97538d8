"""The scheduled transfer of DC lines. kV, kA, ohms and MW go together without factors."""

import math

from engine.formats.network.psse.records import Record

Transfer = tuple[float, float, float, float, float]  # from bus, to bus, status, MW sent, MW received

_BLOCKED, _POWER, _CURRENT = 0, 1, 2
_OUT, _HOLDS_VOLTAGE, _HOLDS_POWER = 0, 1, 2


def two_terminal(line: Record, rectifier: Record, inverter: Record) -> Transfer | None:
    mode = line.code("MDC", _BLOCKED, (_BLOCKED, _POWER, _CURRENT))
    if mode == _BLOCKED:
        return None
    ohms, setting, kv = line.number("RDC"), line.number("SETVL"), line.number("VSCHD")
    # The voltage is held at a point RCOMP ohms from the inverter.
    to_inverter = line.number("RCOMP", 0)
    to_rectifier = ohms - to_inverter
    if mode == _CURRENT:
        ka = abs(setting) / 1000
    else:  # a positive setting is the rectifier's power, a negative one the inverter's
        ka = _current_ka(line, abs(setting), kv, to_rectifier if setting > 0 else -to_inverter)
    sent, received = (kv + to_rectifier * ka) * ka, (kv - to_inverter * ka) * ka
    return rectifier.number("IBUS"), inverter.number("IBUS"), 1, sent, received


def voltage_source(line: Record, *converters: Record) -> Transfer | None:
    kinds = [converter.code("TYPE", _OUT, (_OUT, _HOLDS_VOLTAGE, _HOLDS_POWER)) for converter in converters]
    if not line.code("MDC", 1) or _OUT in kinds:
        return None
    if kinds[0] == kinds[1]:
        raise line.error("one converter of a VSC line must have TYPE 1 and the other TYPE 2")
    held, free = (converters[kinds.index(kind)] for kind in (_HOLDS_POWER, _HOLDS_VOLTAGE))
    fed_mw = held.number("DCSET")  # into the AC grid
    kv, ohms = free.number("DCSET"), line.number("RDC")
    ka = 0.0  # towards the converter that holds the power
    for _ in range(8):  # its loss depends a little on the current
        ka = _current_ka(line, fed_mw + _loss_mw(held, ka), kv, -ohms)
    drawn_mw = kv * ka + _loss_mw(free, ka)
    if fed_mw >= 0:
        return free.number("IBUS"), held.number("IBUS"), 1, drawn_mw, fed_mw
    return held.number("IBUS"), free.number("IBUS"), 1, -fed_mw, -drawn_mw


def _current_ka(line: Record, mw: float, kv: float, ohms: float) -> float:
    """The current at which `(kv + ohms · current) · current` is `mw`."""
    square = kv * kv + 4 * ohms * mw
    if kv <= 0 or not square >= 0:
        raise line.error(f"this DC line cannot carry {abs(mw):g} MW at {kv:g} kV; check its settings")
    return 2 * mw / (kv + math.sqrt(square))


def _loss_mw(converter: Record, ka: float) -> float:
    kw = converter.number("ALOSS", 0) + converter.number("BLOSS", 0) * 1000 * abs(ka)
    return max(kw, converter.number("MINLOSS", 0)) / 1000
