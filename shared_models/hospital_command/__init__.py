"""A hospital's own command, after the Hospital Emergency Incident Command System."""
