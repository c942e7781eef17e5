"""Messages and orders, the roll call, and reports from the scene."""
