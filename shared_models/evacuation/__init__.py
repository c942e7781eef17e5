"""Emptying a nursing home or a hospital, and accounting for everyone who was in it."""
