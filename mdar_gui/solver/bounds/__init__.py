"""Proven lower bounds on the makespan. `lower` is the way in.

Every bound holds for directed times that may break the triangle inequality, any hand-over rules,
times at stops, windows, shifts, breaks, limits, zones, mixed fleets, open routes and trucks that
stay at home.
"""
