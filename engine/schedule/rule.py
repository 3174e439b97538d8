"""The rule that moves the units. Arrays broadcast, with units on the last axis."""

import numpy as np

from engine.arrays import Bools, Floats
from engine.schedule.results import Vectors


def kink_mw(method: str, lost_output_mw: Floats) -> Floats:
    """The surplus at which the up vector hands over to the down vector."""
    return lost_output_mw * (method == "iterative")


def moves_mw(up: Floats, down: Floats, replacement_mw: Floats, past_kink_mw: Floats) -> Floats:
    """`R`, where the surplus is `past_kink_mw` beyond the kink."""
    past = np.asarray(past_kink_mw)[..., None]
    return np.asarray(replacement_mw + up * np.maximum(-past, 0) - down * np.maximum(past, 0))


def full_vectors(vectors: Vectors, row: int, unit_count: int) -> Floats:
    """A row's up, down and replacement vectors, each with an entry for every generator row."""
    full = np.zeros((3, unit_count))
    full[:, vectors.units] = vectors.up[row], vectors.down[row], vectors.replacement_mw[row]
    return full


def pro_rata(reserve_mw: Floats, able: Bools) -> Floats:
    """Shares in proportion to reserve among the units `able` to move; equal if they hold none."""
    weight = reserve_mw * able
    weight = np.where(weight.sum(axis=-1, keepdims=True) > 0, weight, able)
    return np.asarray(weight / np.maximum(weight.sum(axis=-1, keepdims=True), 1e-300))


def within_reserve(
    wanted_mw: Floats, deficit_mw: Floats, up_mw: Floats, down_mw: Floats
) -> tuple[Floats, Floats]:
    """Follow the rule as far as each unit's reserve goes, and spread the rest over what is left.

    Gives the moves, and the part of the deficit that no reserve meets.
    """
    move = np.clip(wanted_mw, -down_mw, up_mw)
    rest = np.asarray(deficit_mw - move.sum(axis=-1))[..., None]
    room = np.where(rest > 0, up_mw - move, -down_mw - move)
    used = np.minimum(np.abs(rest) / np.maximum(np.abs(room.sum(axis=-1, keepdims=True)), 1e-12), 1)
    move = move + used * room
    return move, deficit_mw - move.sum(axis=-1)
