"""The transportation job."""
