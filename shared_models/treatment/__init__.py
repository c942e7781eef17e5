"""Treatment areas."""
