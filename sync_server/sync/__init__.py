"""The server's side of the sync protocol."""
