"""A hospital command's screen."""
