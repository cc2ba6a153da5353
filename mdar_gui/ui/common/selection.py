"""What the planner has chosen. The map, the tables and the timeline share one selection."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Selection:
    """Parcel ids, depot names and truck names. An empty selection is false."""

    parcels: frozenset[str] = frozenset()
    depots: frozenset[str] = frozenset()
    trucks: frozenset[str] = frozenset()

    def __bool__(self) -> bool:
        return bool(self.parcels or self.depots or self.trucks)

    def __or__(self, other: "Selection") -> "Selection":
        return Selection(
            self.parcels | other.parcels, self.depots | other.depots, self.trucks | other.trucks
        )

    def __xor__(self, other: "Selection") -> "Selection":
        return Selection(
            self.parcels ^ other.parcels, self.depots ^ other.depots, self.trucks ^ other.trucks
        )
