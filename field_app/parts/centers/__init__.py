"""What the agency and a hospital's command share. It loads only through `gate`."""
