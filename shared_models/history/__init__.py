"""What was recorded, in words: of a patient, and by a position."""
