"""What the maps show, and the geometry that they need."""
