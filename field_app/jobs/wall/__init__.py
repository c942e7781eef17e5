"""The wall view."""
