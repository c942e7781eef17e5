"""What Firstwave prints, and the tables that it reads.

The server and the app both use it, so a tablet does both with no signal.

Every module here is private and may change in any release.
"""

__all__: list[str] = []
