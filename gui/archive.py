"""The folder in which every finished schedule is kept."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

KEPT_SCHEDULES = 100


@dataclass(frozen=True)
class Archive:
    folder: Path

    def new_path(self, study_name: str) -> Path:
        """A name that sorts by time and is safe on any file system."""
        stamp = datetime.now(UTC).strftime("%Y%m%d-%H%M%S-%f")[:-3]
        name = re.sub(r"\W+", "-", study_name, flags=re.ASCII).strip("-")[:40]
        return self.folder / f"{stamp}-{name or 'schedule'}.h5"

    def prune(self) -> None:
        """Delete the oldest, and only files that `new_path` named."""
        kept = sorted(self.folder.glob("????????-??????-???-*.h5"))
        for path in kept[:-KEPT_SCHEDULES]:
            path.unlink(missing_ok=True)
