"""Finding and counting people: tags, tallies, head counts and sectors."""
