"""Positions, who holds them, their checklists, and the site plan."""
