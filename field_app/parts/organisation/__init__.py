"""Positions, checklists, the site plan and closing out."""
