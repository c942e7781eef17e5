"""Patient records: their tags, category and whereabouts."""
