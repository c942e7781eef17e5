"""The sync protocol as a state machine, with no input or output of its own."""
