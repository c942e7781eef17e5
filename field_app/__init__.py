"""The Firstwave app: one Flet program for every position, running wholly in the browser.

It has no programming interface. Every module here is private and may change in any release.
"""

__all__: list[str] = []
