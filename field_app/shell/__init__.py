"""What surrounds every job: start-up, the start screen, the header and the menu."""
