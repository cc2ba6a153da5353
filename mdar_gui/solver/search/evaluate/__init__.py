"""The rules and the objective, compiled. No other kernel reads a matrix, a window or a capacity.

`model/route_schedule.py` and `model/objective.py` are the counterparts in Python.
"""
