"""`problem.json`: VROOM's input format, read and written."""
