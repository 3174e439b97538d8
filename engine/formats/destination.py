"""Whether a result can be written where the user asks, checked before the work is done."""

import os
from pathlib import Path

from engine.errors import InputError, Problem
from engine.study.study import Study


def check_destination(path: Path, study: Study) -> None:
    """A slip in the name must cost no time and no input."""
    target = path.resolve()
    if target.is_dir():
        message = "this is a folder. Name a file in it"
    elif not target.parent.is_dir():
        message = "its folder does not exist. Make the folder, or choose another"
    elif not os.access(target.parent, os.W_OK):
        message = "its folder cannot be written to. Choose another"
    elif target in [Path(each).resolve() for each in (study.path, *study.sources) if each]:
        message = "this is one of the study's inputs. Choose another name"
    else:
        return
    raise InputError(Problem(message, str(path)))
