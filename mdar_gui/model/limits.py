"""The limits of a day. Readers refuse a larger one before they allocate for it."""

MAX_PARCELS = 10_000
MAX_TRUCKS = 500
MAX_DEPOTS = 500
MAX_PLACES = 2 * MAX_PARCELS + 2 * MAX_DEPOTS
MAX_UNITS = 8
MAX_BREAKS = 8  # Of one truck.
MAX_ZONES = 500
MAX_ZONE_CORNERS = 200_000  # Of all zones together.
LARGEST_LIMIT = 2**31 - 1  # Of a truck's stops, seconds of driving or metres.
LARGEST_RATE = 10**7  # In cents, it still fits the 32 bits of a problem.json's prices.
LONGEST_CURRENCY = 8  # In letters.

SLOWEST, FASTEST = 0.05, 5.0  # A truck's speed, as a share of the usual one.

FAR_METRES = 150  # Further from a road than this, a stop is flagged.
OFF_ROAD_METRES = 1000  # Further than this, it is left out.
