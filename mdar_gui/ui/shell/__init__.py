"""What holds the panels: the welcome page, the page of a day, its tabs and the status bar."""
