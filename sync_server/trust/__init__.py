"""HTTPS with no internet: a local authority, and the page from which phones come to trust it."""
