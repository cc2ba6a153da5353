"""A much faster search for one shape of day: all trucks collect, meet once, and deliver."""
