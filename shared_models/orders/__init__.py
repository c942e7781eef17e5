"""What the scene is told, and who has it: orders, announcements and reliefs."""
