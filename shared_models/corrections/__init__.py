"""Taking things back: Undo, deleting a record, and erasing details."""
