"""Hospitals' room, status and polls."""
