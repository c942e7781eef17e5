"""The maps of the scene and of the region."""
