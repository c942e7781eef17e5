"""Messages, and who has been reached with one."""
