"""Alerts that reach a device while its app is not in front."""
