"""How old a figure is, and when each device was last heard from."""
