"""What a fact may look up to put itself into words."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from shared_models.log.detail import Detail
from shared_models.log.fold import Fold


@dataclass(frozen=True)
class Context:
    fold: Fold
    held: Mapping[str, Detail] = field(default_factory=dict)
    """The details that the reader may see, by id."""
    clock: Callable[[int], str] | None = None
