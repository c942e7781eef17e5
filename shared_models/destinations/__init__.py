"""Advice on where to send a load."""
