"""Positions and the worksheet."""
