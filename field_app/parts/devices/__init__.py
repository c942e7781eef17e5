"""What each device recorded, and voiding it."""
