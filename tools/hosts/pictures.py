"""Rewrites the screenshots of the hosts' guides, after `make hosts`: pictures.py [freecad-pt blender-en ...]"""

import sys
import tempfile
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests"))

from support.hosts import HOSTS  # noqa: E402

PICTURES = ("inspect", "options", "blocks", "check")
WIDTH_PX = 1120


def shrink(work: Path, guide: str) -> None:
    for name in PICTURES:
        with Image.open(work / f"{name}.png") as picture:
            small = picture.convert("RGB").resize((WIDTH_PX, WIDTH_PX * picture.height // picture.width), Image.LANCZOS)
        small = small.quantize(128, Image.Quantize.FASTOCTREE)
        small.save(ROOT / "docs/images/hosts" / f"{guide}-{name}.png", optimize=True)


if __name__ == "__main__":
    for guide in sys.argv[1:] or [f"{name}-{language}" for name in HOSTS for language in ("pt", "en")]:
        name, language = guide.split("-")
        with tempfile.TemporaryDirectory() as work:
            host = HOSTS[name](Path(work))
            host.install()
            host.add_libraries()
            host.drive("guide", language, "house", PICTURES="1")
            shrink(host.work, guide)
