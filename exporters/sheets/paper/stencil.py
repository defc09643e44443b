"""Repeats an entity that ezdxf has written, with other coordinates.

A large set has some 100 000 entities of a few hundred kinds, and ezdxf takes ten times as long to build and check
each one as it takes to fill in the tags that it wrote for the first. No tag or order of tags is chosen here.
"""

import io
from collections import Counter
from collections.abc import Sequence
from operator import itemgetter
from typing import Any

from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.entities.line import Line
from ezdxf.lldxf.tagwriter import TagWriter

VERSION = "AC1024"  # R2010
HANDLE, OWNER, NAME, MEASURE, POINTS = range(5)  # places among the values
NAME_CODES = {"TEXT": 1, "DIMENSION": 2}  # its words; the block with its picture
MEASUREMENT_CODE = 42
FURTHER_POINTS = {1: 1, 3: 2, 4: 3}  # by the last digit of their codes; those of codes 10 and 20 come in order


class Stencil:
    def __init__(self, entity: DXFGraphic) -> None:
        entity.dxf.handle = entity.dxf.owner = "0"
        entity.export_dxf(TagWriter(stream := io.StringIO(), VERSION))
        lines, kind = stream.getvalue().split("\n")[:-1], entity.dxftype()
        named = {5: HANDLE, 330: OWNER, NAME_CODES.get(kind): NAME}
        seen: Counter[int] = Counter()
        pattern, places = "", []
        for written, value in zip(lines[::2], lines[1::2], strict=True):
            code, field = int(written), "%.4f"
            if code in named:
                places.append(named[code])
                field = "%s"
            elif code == MEASUREMENT_CODE and kind == "DIMENSION":
                places.append(MEASURE)
            elif 10 <= code < 30:
                places.append(POINTS + 2 * FURTHER_POINTS.get(code % 10, seen[code]) + code // 20)
                seen[code] += 1
            else:
                field = value.replace("%", "%%")
            pattern += f"{written}\n{field}\n"
        self._pattern, self._pick = pattern, itemgetter(*places)

    def filled(self, handle: str, owner: str, coordinates: Sequence[float], name: str = "", measure: float = 0) -> str:
        values: tuple[object, ...] = self._pick((handle, owner, name, measure, *coordinates))
        return self._pattern % values


class Stamped(Line):
    """Stands in a layout for entities that are already text."""

    written = ""

    def export_dxf(self, tagwriter: Any) -> None:
        tagwriter.write_str(self.written)
