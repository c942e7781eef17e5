"""What the EMS agency and a hospital command share: their logs, positions and forms."""
