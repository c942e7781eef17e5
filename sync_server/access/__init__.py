"""Who may connect, and with which roles."""
