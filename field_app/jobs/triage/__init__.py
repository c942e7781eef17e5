"""Triage personnel."""
