"""What a trip carries, and where it is going."""
