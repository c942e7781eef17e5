"""Positions, the supervisor's overview, supplies, and closing an incident."""
