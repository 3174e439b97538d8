"""The light and dark looks. Red and amber mean abnormal, so no series uses them."""

from dataclasses import asdict, dataclass
from pathlib import Path
from string import Template
from typing import Literal, cast

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor, QFont, QFontDatabase, QPalette
from PySide6.QtWidgets import QApplication

import resources

_FOLDER = Path(resources.__file__).parent
_TYPEFACE = "Inter"

Tone = Literal["plain", "muted", "good", "warning", "alarm"]

# A colour never stands alone.
SYMBOLS: dict[Tone, str] = {"plain": "", "muted": "○", "good": "✓", "warning": "▲", "alarm": "✕"}


@dataclass(frozen=True)
class Theme:
    name: str
    window: str  # behind the cards
    surface: str  # cards, tables and plots
    raised: str  # hovered and quiet fills
    border: str
    text: str
    muted: str
    accent: str
    accent_fill: str
    on_accent: str  # text on an accent or alarm background
    good: str
    good_fill: str
    warning: str
    warning_fill: str
    alarm: str
    alarm_fill: str
    wind: str
    other: str  # the series that stands for all the rest
    groups: tuple[str, ...]  # for series that each stand for many units
    series: tuple[str, ...]  # neighbours differ in lightness as well as hue

    def ink(self, tone: Tone) -> str:
        return self.text if tone == "plain" else str(getattr(self, tone))

    def fill(self, tone: Tone) -> str:
        return self.raised if tone in ("plain", "muted") else str(getattr(self, f"{tone}_fill"))

    def series_colour(self, index: int) -> str:
        return self.series[index % len(self.series)]


LIGHT = Theme(
    name="light",
    window="#f1f3f6",
    surface="#ffffff",
    raised="#eceff3",
    border="#d9dee5",
    text="#1d2733",
    muted="#5d6a79",
    accent="#2d62a3",
    accent_fill="#dfeaf7",
    on_accent="#ffffff",
    good="#1c6e5c",
    good_fill="#e0f1ec",
    warning="#8a5700",
    warning_fill="#fdf0d2",
    alarm="#b7261d",
    alarm_fill="#fce5e2",
    wind="#4aa596",
    other="#c5cbd3",
    groups=("#8093ad", "#a3b2c6", "#c1ccda", "#dce2ea"),
    series=("#41659b", "#9cc5e4", "#7d6aa8", "#cfc79a", "#3f7480", "#c9aed3", "#7f8f55"),
)

DARK = Theme(
    name="dark",
    window="#14181e",
    surface="#1d232b",
    raised="#29313c",
    border="#343e4b",
    text="#e2e7ee",
    muted="#9aa7b6",
    accent="#7fb0ea",
    accent_fill="#263b56",
    on_accent="#10151b",
    good="#72cbb4",
    good_fill="#1b3631",
    warning="#f0be5c",
    warning_fill="#3e3218",
    alarm="#ff8c82",
    alarm_fill="#482220",
    wind="#4fae9e",
    other="#505a68",
    groups=("#8497b2", "#687a93", "#505f75", "#3c4859"),
    series=("#4d73ad", "#93bcdc", "#806dae", "#bdb68c", "#43808d", "#bba0c7", "#7f9055"),
)

THEMES = {theme.name: theme for theme in (LIGHT, DARK)}
SETTING = "view/theme"


class _Themes(QObject):
    changed = Signal()
    current = LIGHT


_themes = _Themes()
changed = _themes.changed


def current() -> Theme:
    return _themes.current


def prepare() -> None:
    """Set the style and the typeface, which is shipped so that what fits on one desk fits on all."""
    if QApplication.font().family() == _TYPEFACE:
        return
    for path in sorted((_FOLDER / "typeface").glob("*.otf")):
        QFontDatabase.addApplicationFont(str(path))
    font = QFont(_TYPEFACE)
    font.setPixelSize(13)
    font.setFeature(QFont.Tag("tnum"), 1)  # digits of one width line up, and hold still as they change
    QApplication.setStyle("Fusion")
    QApplication.setFont(font)


def apply(theme: Theme) -> None:
    """Dress the whole application, then tell the widgets that paint themselves."""
    prepare()
    application = cast(QApplication, QApplication.instance())
    sheet = Template((_FOLDER / "style.qss").read_text(encoding="utf-8"))
    _themes.current = theme
    application.setStyleSheet("")  # replacing a sheet restyles each widget once for each of its ancestors
    application.setPalette(_palette(theme))
    application.setStyleSheet(sheet.substitute(asdict(theme), glyphs=(_FOLDER / "glyphs").as_posix()))
    changed.emit()


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.surface), QColor(theme.window))
    for colour, roles in (
        (theme.text, (role.WindowText, role.Text, role.ButtonText, role.HighlightedText, role.ToolTipText)),
        (theme.surface, (role.Base, role.ToolTipBase)),
        (theme.raised, (role.AlternateBase,)),
        (theme.muted, (role.PlaceholderText,)),
        (theme.accent_fill, (role.Highlight,)),
        (theme.accent, (role.Link, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.muted))
    return palette
