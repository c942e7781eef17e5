"""Taking in what was recorded elsewhere."""
