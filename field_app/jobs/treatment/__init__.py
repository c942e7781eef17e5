"""The treatment areas."""
