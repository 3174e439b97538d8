from contextlib import ExitStack, contextmanager

import psutil
import pytest

from engine.errors import InputError
from engine.formats.network import read_network
from engine.workers import Worker


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Reads text or bytes as a file of the given kind."""
    folder = tmp_path_factory.mktemp("networks")

    def read_content(content, suffix=".m"):
        path = folder / f"grid{suffix}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_network(path)

    return read_content


@pytest.fixture(scope="session")
def refusal(read):
    """The first problem of a file that must be refused."""

    def first_problem(content, suffix=".m"):
        with pytest.raises(InputError) as caught:
            read(content, suffix)
        return caught.value.problems[0]

    return first_problem


@pytest.fixture(scope="module")
def kept_worker():
    """One process reads MAT-file after MAT-file until it dies, which spares the start of each."""
    workers = []

    @contextmanager
    def current():
        if not workers or not psutil.pid_exists(workers[-1].pid):
            workers.append(stack.enter_context(Worker()))
        yield workers[-1]

    with ExitStack() as stack, pytest.MonkeyPatch.context() as patch:
        patch.setattr("engine.formats.network.matlab.mat_file.Worker", current)
        yield
