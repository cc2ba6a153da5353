"""What every method shares: its options and budget, the best plan so far, and reasons."""
