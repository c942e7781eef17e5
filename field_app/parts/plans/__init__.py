"""The plan that this device holds."""
