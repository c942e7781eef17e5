"""The coordinating facility."""
