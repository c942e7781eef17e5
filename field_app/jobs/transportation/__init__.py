"""The Transportation Group Supervisor."""
