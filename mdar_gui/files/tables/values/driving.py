"""How fast and how far a truck goes, and what kind of vehicle it is."""

import re

from mdar_gui.files.tables.values.amounts import parse_number, plain_signs, quoted
from mdar_gui.model.errors import InputError
from mdar_gui.model.limits import FASTEST, SLOWEST

_UNIT_SPELLINGS = {
    1.0: "m metre metres meter meters metros",
    1000.0: "km kms kilometre kilometres kilometer kilometers kilometros quilometros",
    1609.344: "mi mile miles meilen millas milhas",
}
DISTANCE_UNITS = {word: unit for unit, words in _UNIT_SPELLINGS.items() for word in words.split()}
_PROFILE_SPELLINGS = {
    "van": "van car minivan sprinter transporter lieferwagen kastenwagen pkw auto camionnette "
    "fourgon fourgonnette utilitaire voiture furgoneta furgon camioneta coche carrinha furgao "
    "carro drivingcar",
    "truck": "truck lorry hgv lkw lastwagen camion poidslourd caminhao camiao drivinghgv",
    "bike": "bike bicycle cycle cycling cargobike ebike ecargobike fahrrad rad lastenrad "
    "lastenfahrrad velo velocargo bicicleta bici bicicletadecarga",
}
_PROFILES = {word: name for name, words in _PROFILE_SPELLINGS.items() for word in words.split()}
_TOWN_KMH = 30  # Only for the advice in a message.


def parse_speed(text: str) -> float:
    """`50%` or `0.5`: a share of the speed that the roads allow. No text is 1."""
    plain = plain_signs(text)
    if not plain:
        return 1.0
    if found := re.fullmatch(r"(\d{1,3})(?:[.,]\d+)? ?(km/?h|kph|mph)", plain):
        kmh = int(found[1]) * (1.6 if found[2] == "mph" else 1)
        raise InputError(
            f"{quoted(text)} is not a share of the usual speed; a van makes about {_TOWN_KMH} km/h "
            f"in town, so write {5 * round(20 * kmh / _TOWN_KMH)}%."
        )
    wrong = InputError(
        f"{quoted(text)} is not a speed from {SLOWEST:.0%} to {FASTEST:.0%} of the usual one; "
        "write 50% or 0.5 for half."
    )
    try:
        speed = parse_number(plain.strip("x×% ")) / (100 if plain.endswith("%") else 1)
    except InputError:
        raise wrong from None
    if not SLOWEST <= speed <= FASTEST:
        raise wrong
    return round(speed, 9)


def parse_distance(text: str, *, unit: float = 1000.0, decimal: str | None = ".") -> int:
    """`80 km`, `50 mi` or `800 m` in metres. A bare number counts `unit`s of so many metres."""
    found = re.fullmatch(r"([\d., ']*\d) ?([a-z]*)\.?", plain_signs(text))
    if not found or (found[2] and found[2] not in DISTANCE_UNITS):
        raise InputError(f"{quoted(text)} is not a distance such as 80 km or 50 mi.")
    figure = parse_number(found[1] if found[2] else text, decimal=decimal)
    return round(figure * DISTANCE_UNITS.get(found[2], unit))


def named_profile(text: str) -> str | None:
    """`bike` for `Cargo bike` or `Lastenrad`; None for what is no kind of vehicle."""
    return _PROFILES.get(re.sub(r"[ ._-]", "", plain_signs(text[:40])))


def parse_profile(text: str) -> str:
    """A key of `VEHICLE_PROFILES`."""
    if profile := named_profile(text):
        return profile
    raise InputError(f"{quoted(text)} is not a kind of vehicle; write van, truck or bike.")
