"""Receiving a body, and its chain of custody."""
