"""Questions that take several plans to answer.

Each yields its answers as they are ready, and raises `Cancelled` when stopped: a search that was
cut short would not compare fairly.
"""
