"""The Medical Supply Coordinator."""
