"""Speed and size, each beside its baseline. docs/figures.md gives the methods."""
