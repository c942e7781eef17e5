"""The Medical Group Supervisor."""
