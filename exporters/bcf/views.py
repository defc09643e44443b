"""A topic's viewpoint, and its small picture of the plan."""

import math
from collections.abc import Iterable, Sequence
from io import BytesIO

import shapely
from lxml.builder import E
from lxml.etree import _Element
from PIL import Image, ImageDraw

from fiada.core.model.design import StoreyDesign
from fiada.core.model.geometry import Frame, Point, Point3
from fiada.exporters.bcf.topics import Topic
from fiada.exporters.whereabouts import Spot, spots, top_m

FIELD_OF_VIEW = 60  # degrees; the format allows 45 to 60
DIP = math.radians(55)  # steep enough to see over the nearer walls
HEADING = math.radians(60)  # from the plan's x, so that walls both ways show a face
LEAST_RADIUS_M = 2.5
CUT_M = 0.02
PICTURE = (480, 360)
PAPER, FLOOR, WALL, MARK, TINT = range(5)
PALETTE = (255, 255, 255, 236, 236, 232, 90, 90, 90, 205, 30, 30, 250, 195, 185)


def viewpoint(topic: Topic, guid: str, components: Sequence[_Element], frame: Frame) -> _Element:
    """Looks down into the storey, with whatever is over the subject cut away."""
    base, top = topic.storey.storey.base_m, top_m(topic.storey)
    centre, radius = _subject(topic)
    overhead = any(spot.kind in ("panel", "beam", "burden") for spot in topic.members)
    soffit = min((slab.panel.level_m - slab.thickness_m for slab in topic.storey.panels), default=top)
    drawn = (slab.panel.level_m - (slab.panel.drawn_thickness_m or 0) for slab in topic.storey.panels)
    cut = top + CUT_M if overhead or not topic.storey.panels else min(soffit, *drawn) - CUT_M
    target = (*frame.to_world(centre), top if overhead else (base + top) / 2)

    heading, distance = HEADING + frame.angle_rad, radius / math.sin(math.radians(FIELD_OF_VIEW / 2))
    looking = math.cos(heading) * math.cos(DIP), math.sin(heading) * math.cos(DIP), -math.sin(DIP)
    up = math.cos(heading) * math.sin(DIP), math.sin(heading) * math.sin(DIP), math.cos(DIP)
    eye = [at - distance * along for at, along in zip(target, looking, strict=True)]
    hints = E.ViewSetupHints(SpacesVisible="false", SpaceBoundariesVisible="false", OpeningsVisible="false")
    selection = [E.Selection(*components)] if components else []
    lines = [
        E.Line(_xyz("StartPoint", (*frame.to_world(s.start), cut)), _xyz("EndPoint", (*frame.to_world(s.end), cut)))
        for s in topic.lines
    ]
    # Roofs and tanks rise over the slab, and are left whole.
    clipped = not any(spot.kind == "burden" for spot in topic.members)
    plane = E.ClippingPlane(_xyz("Location", (*target[:2], cut + CUT_M / 2)), _xyz("Direction", (0, 0, 1)))
    return E.VisualizationInfo(
        E.Components(hints, *selection, E.Visibility(DefaultVisibility="true")),
        E.PerspectiveCamera(
            _xyz("CameraViewPoint", eye),
            _xyz("CameraDirection", looking),
            _xyz("CameraUpVector", up),
            E.FieldOfView(str(FIELD_OF_VIEW)),
        ),
        *([E.Lines(*lines)] if lines else []),
        *([E.ClippingPlanes(plane)] if clipped else []),
        Guid=guid,
    )


def _subject(topic: Topic) -> tuple[Point, float]:
    """The centre and radius of what must be in view."""
    if topic.at and len(topic.members) <= 1:
        return topic.at, LEAST_RADIUS_M
    shapes = [spot.outline for spot in topic.members or spots(topic.storey)] or [shapely.Point(0, 0)]
    left, bottom, right, top = shapely.total_bounds(shapes).tolist()
    radius = math.hypot(right - left, top - bottom, top_m(topic.storey) - topic.storey.storey.base_m) / 2
    return ((left + right) / 2, (bottom + top) / 2), max(radius, LEAST_RADIUS_M)


def _xyz(name: str, point: Point3 | Iterable[float]) -> _Element:
    return E(name, *(E(axis, f"{round(value, 6) + 0.0:.6f}") for axis, value in zip("XYZ", point, strict=True)))


class Snapshots:
    """Pictures of one storey's plan, each with a topic marked on it."""

    def __init__(self, storey: StoreyDesign) -> None:
        shown = [spot for spot in spots(storey) if spot.kind != "burden"]
        left, bottom, right, top = shapely.total_bounds([s.outline for s in shown] or [shapely.Point(0, 0)]).tolist()
        self._centre = (left + right) / 2, (bottom + top) / 2
        self._scale = 0.9 * min(PICTURE[0] / max(right - left, 1), PICTURE[1] / max(top - bottom, 1))
        self._plan = Image.new("P", PICTURE, PAPER)
        self._plan.putpalette(PALETTE)
        self._walls = [spot for spot in shown if spot.kind != "panel"]
        for spot in shown:
            if spot.kind == "panel":
                self._fill(self._plan, spot, FLOOR)

    def of(self, topic: Topic) -> bytes:
        image = self._plan.copy()
        for spot in topic.members:
            if spot.kind in ("panel", "burden"):
                self._fill(image, spot, TINT)
        marked = {spot.id for spot in topic.members}
        for spot in self._walls:
            self._fill(image, spot, MARK if spot.id in marked else PAPER if spot.kind == "opening" else WALL)
        if topic.at:
            x, y = self._pixel(topic.at)
            ImageDraw.Draw(image).ellipse((x - 14, y - 14, x + 14, y + 14), outline=MARK, width=3)
        png = BytesIO()
        image.save(png, "PNG")
        return png.getvalue()

    def _fill(self, image: Image.Image, spot: Spot, colour: int) -> None:
        corners = [self._pixel(point) for point in shapely.get_coordinates(spot.outline.exterior).tolist()]
        ImageDraw.Draw(image).polygon(corners, fill=colour)

    def _pixel(self, point: Point) -> Point:
        x, y = (point[0] - self._centre[0]) * self._scale, (point[1] - self._centre[1]) * self._scale
        return PICTURE[0] / 2 + x, PICTURE[1] / 2 - y
