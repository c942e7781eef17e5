"""A hospital's command."""
