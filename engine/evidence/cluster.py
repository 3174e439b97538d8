"""Runs calls on a Dask cluster. Dask itself gives a lost worker's calls to the others."""

import re
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeVar

from engine.errors import InputError, Problem, RunError

if TYPE_CHECKING:
    from distributed import Client, Future

Result = TypeVar("Result")

CONNECT_SECONDS = 10.0
NO_WORKER_SECONDS = 120.0  # time for a worker to be started again
_POLL_SECONDS = 1.0
_RESUME = "Finished days are kept: run the backtest again to go on."


def map_on_cluster(
    address: str, function: Callable[..., Result], calls: Sequence[tuple[Any, ...]]
) -> Iterator[tuple[int, Result]]:
    """Each call's position and result, as it finishes. Leaving early cancels the rest."""
    with _connect(address) as client:
        from distributed import KilledWorker

        try:
            futures = {client.submit(function, *call, pure=False): index for index, call in enumerate(calls)}
            while futures:
                for future in _next_finished(client, list(futures)):
                    yield futures.pop(future), future.result()
        except KilledWorker as error:
            raise RunError(
                f"One day ended every worker that tried it; they may lack memory. {_RESUME}"
            ) from error
        except (CancelledError, OSError) as error:
            raise RunError(f"The Dask scheduler at {address} was lost. {_RESUME}") from error
        except (InputError, RunError):
            raise
        except (ImportError, RuntimeError) as error:
            raise RunError(
                f"The cluster could not plan a day: {error}. Its scheduler and workers all need Reserve Desk."
            ) from error


def _connect(address: str) -> "Client":
    malformed = InputError(
        Problem(f"{address!r} is not an address. Write it as tcp://HOST:8786", field="scheduler")
    )
    # Dask would fill in a missing host or port by itself.
    if not re.fullmatch(r"(\w+://)?[^\s/]+:\d+/?", address):
        raise malformed
    try:
        from distributed import Client
    except ImportError as error:
        raise RunError('A cluster needs Dask. Install it with: pip install "reservedesk[cluster]"') from error
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (ValueError, TypeError) as error:
        raise malformed from error
    except OSError as error:
        raise RunError(f"No Dask scheduler answers at {address}. Check that it is running.") from error


def _next_finished(client: "Client", futures: list["Future"]) -> set["Future"]:
    from distributed import wait

    staffed_at = time.monotonic()
    while time.monotonic() - staffed_at < NO_WORKER_SECONDS:
        with client.as_current(), suppress(TimeoutError):
            return set(wait(futures, timeout=_POLL_SECONDS, return_when="FIRST_COMPLETED").done)
        if client.nthreads():
            staffed_at = time.monotonic()
    raise RunError(f"The cluster has had no worker for {NO_WORKER_SECONDS:g} seconds. {_RESUME}")
