"""Departures, destinations and the transport log."""
