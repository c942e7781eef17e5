"""An agency's plan: its hospitals and settings."""
