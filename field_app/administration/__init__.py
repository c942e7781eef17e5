"""The administrator's screens. They need the server, and are imported only by such a device."""
