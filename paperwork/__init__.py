"""What Firstwave prints. The server and the app both use it, so a tablet prints with no signal.

Every module here is private and may change in any release.
"""

__all__: list[str] = []
