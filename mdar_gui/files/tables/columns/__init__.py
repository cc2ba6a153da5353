"""From a sheet to a table: its headings, what it lists, and each column's role."""
