"""The window's colours, light and dark, as `#rrggbb`."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Theme:
    """`text`, `muted`, `accent` and the three signal colours are legible on every surface."""

    dark: bool
    window: str  # Behind the panels.
    surface: str  # Panels, cards, tables and fields.
    raised: str  # Table headings, hovered rows and quiet chips.
    border: str
    text: str
    muted: str
    accent: str
    on_accent: str  # Text on an `accent` fill.
    accent_soft: str  # Behind selected rows and checked tools.
    good: str
    warning: str
    warning_soft: str
    danger: str
    danger_soft: str


LIGHT = Theme(
    dark=False,
    window="#f2f4f7",
    surface="#ffffff",
    raised="#f4f6f9",
    border="#d9dee6",
    text="#1b2430",
    muted="#5a6675",
    accent="#1a5fd0",
    on_accent="#ffffff",
    accent_soft="#e1ecfd",
    good="#14753f",
    warning="#8a5200",
    warning_soft="#fff3d6",
    danger="#b9261c",
    danger_soft="#fde7e5",
)

DARK = Theme(
    dark=True,
    window="#14181e",
    surface="#1d232b",
    raised="#262d37",
    border="#363f4b",
    text="#e7ebf0",
    muted="#9da9b8",
    accent="#6ea8ff",
    on_accent="#0b1626",
    accent_soft="#223755",
    good="#5fd08f",
    warning="#f2bd5c",
    warning_soft="#3b3018",
    danger="#ff8d84",
    danger_soft="#442322",
)
