"""Open questions and conflicts, and settling them."""
