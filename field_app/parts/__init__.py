"""Pieces of screen that several jobs share, by subject."""
