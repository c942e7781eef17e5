"""The morgue."""
