"""A simulated incident that knows the truth, and compares every figure with it."""
