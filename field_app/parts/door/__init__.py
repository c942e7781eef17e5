"""The door of a hospital, a field treatment site or a shelter."""
