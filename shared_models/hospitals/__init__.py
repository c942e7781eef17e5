"""What each hospital has been sent, and the room that it has left."""
