"""Files that ship with the program."""

from pathlib import Path

_FOLDER = Path(__file__).resolve().parent

EXAMPLE_STUDY = _FOLDER / "example" / "study.toml"
FONTS = _FOLDER / "fonts"
ICON = _FOLDER / "icon.svg"
