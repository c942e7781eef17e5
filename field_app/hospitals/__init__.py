"""Hospitals: their room, and their answers."""
