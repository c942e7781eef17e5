"""Taking a tag, and printing tags."""
