"""What the map's layers are drawn from, and what they are drawn with."""
