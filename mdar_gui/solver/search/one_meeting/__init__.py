"""A search for the day on which all trucks collect, meet once, and deliver.

It ignores windows and shift ends, and does not track who waits for whom. For that it takes some
ten steps in the time of the general search's one, which then repairs and times its result.
"""
