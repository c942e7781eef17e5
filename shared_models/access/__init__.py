"""Roles, invitations and joining links."""
