"""Reaching people who are not looking at a screen, through Apprise."""
