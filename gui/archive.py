"""The folder in which every schedule that was planned or opened is kept."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

KEPT_SCHEDULES = 50
SCHEDULE_SUFFIXES = (".h5", ".hdf5")


def safe_name(name: str) -> str:
    """`name` as any file system will take it."""
    return re.sub(r"\W+", "-", name)[:40].strip("-") or "schedule"


@dataclass(frozen=True)
class Archive:
    folder: Path

    def new_path(self, name: str) -> Path:
        """A name that sorts by time."""
        stamp = datetime.now(UTC).strftime("%Y%m%d-%H%M%S-%f")[:-3]
        return self.folder / f"{stamp}-{safe_name(name)}.h5"

    def prune(self, in_use: Collection[Path | None]) -> None:
        """Delete the oldest, and only files that `new_path` named."""
        kept = sorted(self.folder.glob("????????-??????-???-*.h5"))
        for path in set(kept[:-KEPT_SCHEDULES]).difference(in_use):
            with suppress(OSError):  # it is tried again after the next plan
                path.unlink()
