"""Python's collector, set for a heap that is mostly events, which are never freed."""

import gc

_OBJECTS_BETWEEN_COLLECTIONS = 30_000


def collect_seldom() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
