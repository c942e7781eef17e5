"""A vehicle's run: its departure and arrival, from which a patient's whereabouts are read."""
