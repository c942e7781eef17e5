"""The `firstwave` command."""
