"""The Treatment Dispatch Manager."""
