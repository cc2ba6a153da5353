"""The open day, its edits and jobs, and the actions: what panels and commands work on."""
