"""An incident's activation, position and links to others."""
