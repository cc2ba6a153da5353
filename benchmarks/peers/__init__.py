"""OR-Tools, VROOM and PyVRP, steered toward the day's objective. None of them hands over."""
