"""Answering families."""
