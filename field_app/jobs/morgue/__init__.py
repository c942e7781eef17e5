"""The Morgue Manager."""
