"""What an administrator does. The command line and the API both call these."""
