"""The bed counts of one hospital in an EDXL-HAVE file."""

import re
from collections.abc import Callable, Iterator, Sequence

from paperwork.exchange.have_terms import letters, standard_types
from paperwork.exchange.xml_tree import Node
from shared_models.agency.beds import free_key, staffed_key
from shared_models.text import name_key, printable

Warn = Callable[[str], None]

_COUNT = re.compile(r"\+?0*([0-9]{1,7})(?:\.0)?")
_COUNT_MAX = 9_999_999
_TYPE, _SUB_TYPE = "BedType", "SubCategoryBedType"
_IN_CAPACITY = ("CapacityStatus", "AvailableCount", "BaselineCount")
_IMPLIED = "implied Capacity"


def quoted(text: str) -> str:
    line = " ".join(printable(text[:200]).split())
    return f'"{line[:60]}{"..." if len(line) > 60 else ""}"'


def count_in(node: Node, text: str, what: str) -> int:
    if not (found := _COUNT.fullmatch(text)):
        node.refuse(f"{what} is {quoted(text)}, not a whole number from 0 to {_COUNT_MAX:,}.")
    return int(found[1])


def bed_counts(hospital: Node, bed_types: Sequence[str], warn: Warn) -> dict[str, str]:
    """A type that is given only by its sub-categories is their sum."""
    standard = {letters(name): bed_type for bed_type, name in standard_types(bed_types).items()}
    own = {name_key(kind): kind for kind in bed_types if kind not in standard.values()}
    wholes, parts = dict[str, dict[str, int]](), dict[str, dict[str, int]]()
    for group in hospital.within("BedCapacity"):
        for parent, label, capacity in _capacities(group):
            counts = _counts(capacity, warn)
            kind, into = own.get(name_key(label.text)), wholes
            if kind is None:
                kind = standard.get(letters((parent or label).text))
                into = parts if parent else wholes
            if kind is None:
                warn(f"The poll does not ask for {quoted(label.text)} beds. They were left out.")
                continue
            for key, number in counts.items():
                part = name_key(label.text) if into is parts else ""
                if into.setdefault(key(kind), {}).setdefault(part, number) != number:
                    capacity.refuse(f"{quoted(label.text)} beds have two different counts.")
    totals = {key: sum(figures.values()) for key, figures in (parts | wholes).items()}
    if any(total > _COUNT_MAX for total in totals.values()):
        hospital.refuse(f"sub-categories of beds add up to more than {_COUNT_MAX:,}.")
    return {key: str(total) for key, total in totals.items()}


def _capacities(group: Node) -> Iterator[tuple[Node | None, Node, Node]]:
    """Each capacity, after the parent of its sub-category and its own label.

    The schema puts all labels before all capacities, but a sender may alternate them, or
    leave out Capacity and put the counts beside the label.
    """
    runs: list[tuple[list[Node], list[Node]]] = [([], [])]
    for node in group.children:
        if node.name == "Capacity":
            runs[-1][1].append(node)
        elif node.name in _IN_CAPACITY:
            if not (runs[-1][1] and runs[-1][1][-1].name == _IMPLIED):
                runs[-1][1].append(Node("", _IMPLIED, node.line))
            runs[-1][1][-1].children.append(node)
        elif node.name in (_TYPE, _SUB_TYPE):
            runs += [([], [])] if runs[-1][1] else []
            runs[-1][0].append(node)
    parent = None
    for labels, capacities in runs:
        types = [node for node in labels if node.name == _TYPE]
        parent = types[-1] if types else parent
        if not capacities:
            continue
        is_mixed = 1 < len(types) < len(labels)
        if len(types) == 1 and len(labels) == len(capacities) + 1:
            labels = [node for node in labels if node.name == _SUB_TYPE]
        if is_mixed or len(labels) != len(capacities):
            group.refuse("it is not clear which Capacity is of which bed type. Give one for each.")
        for label, capacity in zip(labels, capacities, strict=True):
            yield (parent if label.name == _SUB_TYPE else None), label, capacity


def _counts(capacity: Node, warn: Warn) -> dict[Callable[[str], str], int]:
    counts: dict[Callable[[str], str], int] = {}
    for tag, key in (("AvailableCount", free_key), ("BaselineCount", staffed_key)):
        for node in capacity.all(tag):
            if node.text or node.children:
                number = count_in(node, node.text, tag)
                if counts.setdefault(key, number) != number:
                    node.refuse(f"{tag} is given twice.")
    if any(letters(node.text) == "notavailable" for node in capacity.all("CapacityStatus")):
        if counts.get(free_key):
            warn(f"Line {capacity.line}: beds marked NotAvailable were counted as 0 free.")
        counts[free_key] = 0
    return counts
