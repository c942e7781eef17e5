"""The Firstwave server and the `firstwave` command.

Its public surface is the command line and the HTTP API. Every module here is private and may
change in any release.
"""

__all__: list[str] = []
