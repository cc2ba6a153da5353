"""The map's colours and type. The basemap is quiet, so that routes stand out on it."""

from dataclasses import dataclass
from functools import cache

from PySide6.QtGui import QColor, QFont

from mdar_gui.presentation.palette import truck_colour
from mdar_gui.ui.common.theme import LIGHT, Theme

HANDOVER = "#ffd43b"  # No truck has a yellow.
ON_HANDOVER = "#2a2200"
DIMMED = 0.27  # What is left of the colour of something that is not chosen.
# In pen widths, for each time that the fleet has gone through all the colours.
_DASHES: tuple[tuple[float, ...], ...] = ((), (4, 1.6), (1.4, 1.4), (6, 1.3, 1.3, 1.3))


@dataclass(frozen=True, slots=True)
class RoadColours:
    fill: str
    casing: str
    thin: str  # When the road is too narrow on screen for a casing.


@dataclass(frozen=True, slots=True)
class BasemapColours:
    land: str
    built_up: str
    water: str
    shore: str
    park: str
    street_name: str
    town_name: str
    roads: tuple[RoadColours, ...]  # By `RoadClass`.


_DAY = BasemapColours(
    land="#f4f3ee",
    built_up="#e8e5df",
    water="#bcd9ea",
    shore="#a3c8de",
    park="#dbe9cf",
    street_name="#565c66",
    town_name="#39414e",
    roads=(
        RoadColours("#f3e2c0", "#c4b28e", "#bdb094"),
        RoadColours("#f7e9cb", "#c9b995", "#c0b49a"),
        RoadColours("#fdf4dc", "#cfc2a2", "#bfb6a2"),
        RoadColours("#fffaea", "#d5cbb0", "#bfb9aa"),
        RoadColours("#ffffff", "#cfcbc1", "#bdb9ae"),
        RoadColours("#ffffff", "#d5d1c7", "#c5c1b7"),
        RoadColours("#fcfbf9", "#e0ddd5", "#e0ddd5"),
    ),
)
_NIGHT = BasemapColours(
    land="#1b2027",
    built_up="#232932",
    water="#122c42",
    shore="#1d4160",
    park="#1c2e27",
    street_name="#aeb7c4",
    town_name="#c3cbd6",
    roads=(
        RoadColours("#655e50", "#12161b", "#615b4e"),
        RoadColours("#5d584d", "#12161b", "#5a564c"),
        RoadColours("#52555a", "#12161b", "#505358"),
        RoadColours("#464e59", "#12161b", "#505966"),
        RoadColours("#3d4550", "#14181d", "#4a535f"),
        RoadColours("#333b46", "#15191f", "#3d4652"),
        RoadColours("#2a313a", "#171b21", "#313943"),
    ),
)


@dataclass(frozen=True, slots=True)
class Look:
    """All that a picture depends on besides its content. `ratio` is device pixels per pixel."""

    theme: Theme = LIGHT
    ratio: float = 1.0
    family: str = ""

    @property
    def basemap(self) -> BasemapColours:
        return _NIGHT if self.theme.dark else _DAY

    @property
    def halo(self) -> str:
        """The rim that sets a route or a symbol off from the basemap."""
        return "#10141a" if self.theme.dark else "#ffffff"

    def font(self, pixels: int, *, bold: bool = False) -> QFont:
        font = QFont(self.family)
        font.setPixelSize(pixels)
        font.setBold(bold)
        font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
        return font

    def faded(self, colour: str, strength: float = DIMMED) -> str:
        """Toward the colour of a street, which is what routes and stops lie on."""
        return mix(
            self.basemap.roads[-2].fill if self.theme.dark else self.basemap.land, colour, strength
        )


@cache
def mix(first: str, second: str, share: float) -> str:
    """`first` with `share` of `second` stirred in."""
    pairs = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in pairs).hex()


@cache
def ink_on(colour: str) -> str:
    """White or near black, whichever reads better on `colour`."""
    red, green, blue = bytes.fromhex(colour[1:])
    return "#10141a" if 0.299 * red + 0.587 * green + 0.114 * blue > 135 else "#ffffff"


def fleet_colour(truck: int, theme: Theme) -> str:
    """The truck's colour; the darkest ones are lifted to stay visible on a dark basemap."""
    colour = truck_colour(truck)
    too_dark = theme.dark and QColor(colour).lightness() < 100 and ink_on(colour) == "#ffffff"
    return mix(colour, "#ffffff", 0.16) if too_dark else colour


@cache
def fleet_dashes(truck: int) -> tuple[float, ...]:
    """The dash pattern that tells a truck from the earlier ones of its colour."""
    namesakes = sum(truck_colour(earlier) == truck_colour(truck) for earlier in range(truck))
    return _DASHES[namesakes % len(_DASHES)]
