"""Finding room for labels, on a screen or on paper."""

from collections.abc import Iterator, Sequence

from shared_models.maps.geometry import Dot

Box = tuple[float, float, float, float]
"""Left, top, right and bottom."""


def free_boxes(
    dots: Sequence[Dot], sizes: Sequence[Dot], radius: float, frame: Box | None = None
) -> Iterator[Box | None]:
    """Beside each dot in turn, clear of every dot and of the labels before. None if it has none."""
    taken = [(x - radius, y - radius, x + radius, y + radius) for x, y in dots]
    for (x, y), (wide, high) in zip(dots, sizes, strict=False):
        gap = radius + high / 8
        corners = (
            *(
                (left, top)
                for top in (y - high / 2, y - high, y)
                for left in (x + gap, x - gap - wide)
            ),
            *(
                (left, top)
                for left in (x - wide / 2, x, x - wide)
                for top in (y + gap, y - gap - high)
            ),
        )
        boxes = ((left, top, left + wide, top + high) for left, top in corners)
        free = (box for box in boxes if not any(_overlap(box, other) for other in taken))
        found = next((box for box in free if frame is None or _is_within(box, frame)), None)
        taken += [found] if found else []
        yield found


def _overlap(one: Box, other: Box) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def _is_within(box: Box, frame: Box) -> bool:
    return box[0] >= frame[0] and box[1] >= frame[1] and box[2] <= frame[2] and box[3] <= frame[3]
