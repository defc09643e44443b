"""Regenerates the README's pictures from the samples: python tools/pictures.py"""

from pathlib import Path

from PIL import Image

from fiada.core.engine import design_plan
from fiada.core.plan import find_plan
from fiada.core.settings import Settings
from fiada.exporters.sheets.courses import course_series
from fiada.exporters.sheets.drawing import Drawing
from fiada.exporters.sheets.elevations import elevation_series
from fiada.exporters.sheets.paper.clusters import beside
from fiada.exporters.sheets.paper.paint import write_png
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.slabs import slab_series
from fiada.exporters.sheets.words import Words
from fiada.importers.ifc import read_ifc

ROOT = Path(__file__).resolve().parents[1]
PIXELS_PER_MM = 4.0  # the least at which 1.8 mm text reads
MARGIN_MM = 5.0
COLOURS = 64


def save(drawing: Drawing, path: Path) -> None:
    """The drawing with its tables beside it, as on its sheet."""
    page = View()
    beside(drawing.views).paste_on(page, (0, 0))
    write_png(page.shapes, page.box.grown(MARGIN_MM), path, PIXELS_PER_MM)
    with Image.open(path) as image:
        small = image.convert("RGB").quantize(COLOURS, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    small.save(path, optimize=True)


def main() -> None:
    settings = Settings()
    design = design_plan(find_plan(read_ifc(ROOT / "samples" / "house.ifc"), settings), settings)
    words, folder = Words(settings.project.language), ROOT / "docs" / "images"
    folder.mkdir(parents=True, exist_ok=True)
    save(course_series(design, words).drawings[0], folder / "course-plan.png")
    save(elevation_series(design, words).drawings[0], folder / "elevation.png")
    save(slab_series(design, words, top=False).drawings[0], folder / "slab.png")


if __name__ == "__main__":
    main()
