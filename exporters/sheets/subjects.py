"""Says in a line what a sheet shows, for its title block and the index."""

from collections.abc import Iterable, Sequence

from fiada.exporters.sheets.steel import mark_order
from fiada.exporters.sheets.words import Words


def summarised(ids: Iterable[str], words: Words) -> str:
    """The storeys; or for members, each storey's first and last."""
    storeys: dict[str, list[str]] = {}
    for subject in sorted(set(ids), key=lambda subject: tuple(map(mark_order, subject.split("-")))):
        storey, _, member = subject.partition("-")
        storeys.setdefault(storey, []).extend(filter(None, [member]))
    members: dict[str, list[str]] = {}
    for storey, names in storeys.items():
        members.setdefault(runs(names, words), []).append(storey)
    # Doors are also P1, P2 and so on, so a storey that stands before its members is called one.
    return "; ".join(
        words("in_storeys", storeys=", ".join(like), names=names) if names else ", ".join(like)
        for names, like in members.items()
    )


def runs(names: Sequence[str], words: Words) -> str:
    """PAR1 a 3, 7 for PAR1, PAR2, PAR3 and PAR7."""
    stems: dict[str, list[str]] = {}
    for name in names:
        stems.setdefault(name.rstrip("0123456789"), []).append(name)
    if len(stems) != 1:
        return ", ".join(runs(like, words) for _, like in sorted(stems.items()))
    [stem] = stems
    if len(names) == 2 or not all(name.removeprefix(stem).isdigit() for name in names):
        return ", ".join(names)
    rows: list[list[int]] = []
    for number in (int(name.removeprefix(stem)) for name in names):
        if not rows or number != rows[-1][-1] + 1:
            rows.append([])
        rows[-1].append(number)
    return stem + ", ".join(
        words("range", low=row[0], high=row[-1]) if len(row) > 2 else ", ".join(map(str, row)) for row in rows
    )
