"""Events, and the fold from a set of events to state."""
