"""A receiving hospital."""
