"""Simulated devices: they play scenario files, and staff the demo."""
