"""The moves of the general search. They ask `evaluate` what is allowed and what it costs."""
