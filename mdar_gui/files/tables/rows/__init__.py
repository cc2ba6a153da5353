"""From a table's rows to depots, trucks and parcels."""
