"""Sectors, head counts and the large figures."""
