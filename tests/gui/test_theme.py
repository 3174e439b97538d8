import numpy as np
import pytest
from PySide6.QtGui import QColor

from gui.theme import SYMBOLS, THEMES


def contrast(one, other):
    """As WCAG 2 defines it."""
    channels = np.array([QColor(colour).getRgbF()[:3] for colour in (one, other)])
    linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    darker, lighter = sorted(linear @ [0.2126, 0.7152, 0.0722])
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("theme", THEMES.values(), ids=THEMES)
def test_every_tone_is_legible_on_its_backgrounds(theme):
    for tone in SYMBOLS:
        for background in (theme.surface, theme.window, theme.fill(tone)):
            assert contrast(theme.ink(tone), background) >= 4.5, tone
    for background in (theme.accent, theme.alarm, theme.warning):
        assert contrast(theme.on_accent, background) >= 4.5


@pytest.mark.parametrize("theme", THEMES.values(), ids=THEMES)
def test_no_series_is_red_or_amber(theme):
    for colour in map(QColor, (*theme.series, *theme.groups, theme.wind, theme.other)):
        assert 60 < colour.hue() < 330 or colour.saturationF() < 0.3
