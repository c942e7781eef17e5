"""The coordinating facility's board, and the questions that anyone may settle."""
