"""An incident as files: its documents and its archive."""
