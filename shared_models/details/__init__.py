"""What the log must not hold: anything that could identify a patient."""
