"""Asks a Nominatim server for an address, within the public server's usage policy.

The policy asks for a User-Agent that names the program, at most one request a second, cached
answers and no bulk use. Only the address and the map's rectangle are sent.
"""

import hashlib
import json
import os
import re
import threading
import time
from urllib.parse import urlsplit

import requests

from mdar_gui.folders import cache_folder, data_folder
from mdar_gui.json_store import JsonStore
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Box, Position
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.scenario import Site
from mdar_gui.version import __version__

PUBLIC_ENDPOINT = "https://nominatim.openstreetmap.org"
PUBLIC_ALLOWANCE = 100  # Requests in one go. More would be bulk use.
PAUSE = 1.0
TIMEOUT = 10.0
_LONGEST_ANSWER = 100_000  # Bytes. One place takes about a thousand.
_CHOICE = "address-server.json"
_KEPT_FOR = 30 * 24 * 3600

_turn = threading.Lock()
_last_request: dict[str, float] = {}


def default_endpoint() -> str:
    """`MDAR_NOMINATIM_URL`, else the server that the planner chose, else the public one."""
    chosen = JsonStore(data_folder(_CHOICE)).read().get("endpoint")
    return os.environ.get("MDAR_NOMINATIM_URL") or str(chosen or PUBLIC_ENDPOINT)


def choose_endpoint(endpoint: str) -> None:
    JsonStore(data_folder(_CHOICE)).write({"endpoint": endpoint})


class OnlineLookup:
    """One run of lookups inside `bounds`."""

    def __init__(self, bounds: Box, endpoint: str | None = None) -> None:
        self._bounds = bounds
        self._endpoint = (
            (endpoint or default_endpoint()).strip().rstrip("/").removesuffix("/search")
        )
        self._requests = 0

    def find(self, address: str, monitor: Monitor) -> Site | None:
        """The server's best place, None if it has none, or an `InputError` if it fails."""
        monitor.check()
        question = ascii((self._endpoint, tuple(self._bounds), address.casefold()))
        name = hashlib.sha256(question.encode()).hexdigest()
        store = JsonStore(cache_folder("addresses", f"{name}.json"))
        match store.read():
            case {"asked": float(asked), "places": list(places)} if time.time() < asked + _KEPT_FOR:
                return self._site(address, places)
        places = self._ask(address, monitor)
        store.write({"asked": time.time(), "places": places})
        return self._site(address, places)

    def _ask(self, address: str, monitor: Monitor) -> list[object]:
        if self._endpoint == PUBLIC_ENDPOINT and self._requests >= PUBLIC_ALLOWANCE:
            raise InputError(
                f"The public address server is not for more than {PUBLIC_ALLOWANCE} addresses "
                "at a time; use a server of your own for the rest."
            )
        self._requests += 1
        with _turn:
            due = _last_request.get(self._endpoint, -PAUSE) + PAUSE
            monitor.sleep(max(0.0, due - time.monotonic()))
            try:
                return self._request(address)
            finally:
                _last_request[self._endpoint] = time.monotonic()

    def _request(self, address: str) -> list[object]:
        query = {"q": address, "format": "jsonv2", "limit": "1", "addressdetails": "1"}
        query |= {"viewbox": ",".join(f"{edge:.5f}" for edge in self._bounds), "bounded": "1"}
        server = f"The address server {self._endpoint}"
        try:
            if urlsplit(self._endpoint).scheme not in ("http", "https"):
                raise InputError(f"{server} must start with https:// or http://.")
            agent = {"User-Agent": f"mDaR-Planner/{__version__}"}
            with requests.get(
                f"{self._endpoint}/search", query, headers=agent, timeout=TIMEOUT, stream=True
            ) as answer:
                body = _start_of(answer)
        except (requests.RequestException, ValueError) as error:
            raise InputError(f"{server} cannot be reached.") from error
        if answer.status_code in (403, 429):
            raise InputError(f"{server} refuses more requests for now; try again later.")
        if not answer.ok:
            raise InputError(f"{server} answered with error {answer.status_code}.")
        try:
            places = json.loads(body)
        except (ValueError, RecursionError):
            places = None
        if not isinstance(places, list):
            raise InputError(f"{server} did not answer with a list of places.")
        return places[:1]

    def _site(self, address: str, places: list[object]) -> Site | None:
        match places:
            case [{"lat": str() | float() as lat, "lon": str() | float() as lon} as place]:
                try:
                    position = Position(float(lat), float(lon))
                except ValueError:
                    return None
                if self._bounds.contains(position):
                    return _judged(address, position, place)
        return None


def _start_of(answer: requests.Response) -> bytes:
    """The body, cut off if it is endless or trickles in."""
    body, deadline = b"", time.monotonic() + TIMEOUT
    for chunk in answer.iter_content(64):
        body += chunk
        if len(body) > _LONGEST_ANSWER or time.monotonic() > deadline:
            break
    return body


def _judged(address: str, position: Position, place: object) -> Site:
    """The server falls back to the street or the town without saying so."""
    match place:
        case {"address": {"house_number": str(number)}} if _digits(number) & _digits(address):
            return Site(position, address, 0.9)
        case {"display_name": str(name)}:
            return Site(position, address, 0.5, f'Online, the nearest match is "{name[:120]}".')
    return Site(position, address, 0.5, "Online, the house itself was not found.")


def _digits(text: str) -> set[str]:
    return set(re.findall(r"\d+", text))
