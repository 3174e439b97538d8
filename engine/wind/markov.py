"""A Markov chain of forecast errors.

Past periods with like errors form a state. A step picks one of the state's periods at random and moves to
the period that followed it, which is to follow the counted transition matrix. Every draw is thus an error
that all the farms once had together, so their correlation is kept, in the tails too.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints, Times
from engine.clock import duration
from engine.wind.record import Record, fill_gaps

PERIODS_IN_A_STATE = 16  # at least; a state with twice as many is halved


@dataclass(frozen=True, eq=False)
class Chain:
    error_mw: Floats  # past periods × the columns of a `Record`
    state: Ints  # of each past period
    successor: Ints  # the past period that came next, or -1 before a gap
    step_hours: Floats  # one value


def fit_chain(record: Record) -> Chain:
    error_mw = fill_gaps(record.error_mw)
    followed = np.append(np.diff(record.time) == duration(record.period_hours), False)
    successor = np.where(followed, np.arange(1, len(record) + 1), -1)
    return Chain(error_mw, _states(error_mw), successor, np.array([record.period_hours]))


def walk(chain: Chain, time: Times, count: int, random: np.random.Generator) -> Iterator[Ints]:
    """For each of `time`, the row of `chain.error_mw` at which each of `count` trajectories stands."""
    members = np.argsort(chain.state, kind="stable")
    size = np.bincount(chain.state)
    first = np.cumsum(size) - size

    def below(limit: Ints | int) -> Ints:
        # A stream for each draw keeps the first trajectories the same however many there are,
        # so that a smaller ε never gives a narrower band.
        return (random.spawn(1)[0].random(count) * limit).astype(np.intp)

    # The latest error is at least 12 hours old, so trajectories start from the long-run distribution.
    rows = below(len(members))
    steps = (time - time[:1]) // duration(chain.step_hours[0])
    for due in np.diff(steps, prepend=0):
        for _ in range(due):
            state = chain.state[rows]
            rows = chain.successor[members[first[state] + below(size[state])]]
            rows = np.where(rows < 0, below(len(members)), rows)
        yield rows


def _states(error_mw: Floats) -> Ints:
    """Halve the periods again and again, each time across the direction in which they differ most."""
    periods = len(error_mw)
    rows = np.arange(periods)
    state = np.zeros(periods, np.intp)
    for depth in range(max(1, periods // PERIODS_IN_A_STATE).bit_length() - 1):
        # Each state's periods lie side by side in `rows`, so all states are halved at once.
        first = np.searchsorted(state, np.arange(2**depth))
        centred = error_mw[rows]
        centred -= (np.add.reduceat(centred, first) / np.bincount(state)[:, None])[state]
        position = centred.sum(axis=1)
        for _ in range(2):  # power iteration, from the direction of the total
            direction = np.add.reduceat(centred * position[:, None], first)
            position = np.einsum("ij,ij->i", centred, direction[state])
        rows = rows[np.lexsort((position, state))]
        state = np.arange(periods) * 2 ** (depth + 1) // periods
    return state[np.argsort(rows)]
