"""Showing how a table was read, for a person to change."""
