"""Widgets, colours, threads and settings that every part of the window uses."""
