"""What every screen shares: the state, the frame and the widgets."""
