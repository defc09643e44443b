"""Builds the FreeCAD add-on and the Blender extensions into dist/. Neither host is needed.

python tools/hosts/dist.py CACHE_FOLDER [PART_OF_A_ZIP_NAME ...]
"""

import hashlib
import json
import shutil
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from datetime import date
from pathlib import Path
from xml.sax.saxutils import escape

from fiada.core.text import say
from fiada.host.libraries import LIBRARIES

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
VERSION = PROJECT["version"]
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]

# What neither Blender nor Bonsai is sure to bring. Extensions share one folder of libraries, in which the newest
# wins, so to ship ifcopenshell or numpy could break Bonsai.
BUNDLED = [library.requirement for library in LIBRARIES if library.name in ("scipy", "matplotlib", "openpyxl")]
NEVER_BUNDLED = ("ifcopenshell", "numpy")
OLDEST_NUMPY = {"3.11": "1.26.4", "3.13": "2.2.4"}  # that Blender has with each Python; the wheels must suit it
PLATFORMS = {
    "linux-x64": ("manylinux_2_28_x86_64", "manylinux_2_27_x86_64", "manylinux2014_x86_64"),
    "windows-x64": ("win_amd64",),
    "macos-arm64": ("macosx_12_0_arm64",),
    "macos-x64": ("macosx_12_0_x86_64",),
}

PACKAGE_XML = """<?xml version="1.0" encoding="UTF-8"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Fiada</name>
  <description>{description}</description>
  <version>{version}</version>
  <date>{date}</date>
  <maintainer email="">Fiada</maintainer>
  <license file="LICENSE">{license}</license>
  <icon>fiada/freecad/icons/fiada.svg</icon>
  <freecadmin>1.0.0</freecadmin>
  <pythonmin>3.11</pythonmin>
  <content>
    <workbench>
      <classname>FiadaWorkbench</classname>
      <subdirectory>./</subdirectory>
{depends}
    </workbench>
  </content>
</package>
"""
INIT_GUI = """import FreeCADGui

from fiada.freecad.workbench import FiadaWorkbench

FreeCADGui.addWorkbench(FiadaWorkbench())
"""


def wheels(cache: Path, requirements: list[str], platform: str, python: str, *options: str) -> list[Path]:
    """Downloaded once for each set of requirements."""
    arguments = [*requirements, *options, *(f"--platform={tag}" for tag in PLATFORMS[platform])]
    folder = cache / "wheels" / f"{platform}-{python}-{hashlib.sha256(str(arguments).encode()).hexdigest()[:10]}"
    if not folder.exists():
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as work:
            target = ["--only-binary=:all:", f"--python-version={python}", f"--dest={work}/whole"]
            subprocess.run([*PIP, "download", *target, *arguments], check=True)
            Path(work, "whole").rename(folder)
    return sorted(folder.glob("*.whl"))


def own_wheel(work: Path) -> Path:
    """From a copy, since setuptools leaves a build folder that keeps files after they are deleted."""
    source = work / "source"
    for folder in ("plugin", "core", "importers", "exporters", "samples"):
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for file in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / file, source)
    subprocess.run([*PIP, "wheel", "--no-deps", f"--wheel-dir={work}", str(source)], check=True)
    return next(work.glob("fiada-*.whl"))


def freecad_zip(path: Path, engine: Path) -> None:
    # The Addon Manager installs these where it can. It has no ifcopenshell, which FreeCAD's own builds bring.
    names = ("ezdxf", "lxml", "matplotlib", "numpy", "openpyxl", "scipy", "shapely")
    manifest = PACKAGE_XML.format(
        description=escape(PROJECT["description"]),
        version=VERSION,
        date=date.today().isoformat(),
        license=PROJECT["license"],
        depends="\n".join(f'      <depend type="python">{name}</depend>' for name in names),
    )
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive, zipfile.ZipFile(engine) as wheel:
        for name in wheel.namelist():
            if name.startswith("fiada/") and not name.startswith("fiada/blender/"):
                archive.writestr(f"Fiada/{name}", wheel.read(name))
        archive.writestr("Fiada/package.xml", manifest)
        archive.writestr("Fiada/freecad/fiada_workbench/__init__.py", "")
        archive.writestr("Fiada/freecad/fiada_workbench/init_gui.py", INIT_GUI)
        archive.write(ROOT / "LICENSE", "Fiada/LICENSE")


def extension_zip(path: Path, code: str, bundle: list[Path], **fields: object) -> None:
    usual = {"schema_version": "1.0.0", "version": VERSION, "maintainer": "Fiada", "type": "add-on"}
    usual |= {"blender_version_min": "4.2.0", "license": [f"SPDX:{PROJECT['license']}"]}
    manifest = usual | fields | {"wheels": [f"./wheels/{wheel.name}" for wheel in bundle]}
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("blender_manifest.toml", "".join(f"{k} = {json.dumps(v)}\n" for k, v in manifest.items()))
        archive.writestr("__init__.py", code)
        archive.write(ROOT / "LICENSE", "LICENSE")
        for wheel in bundle:
            archive.write(wheel, f"wheels/{wheel.name}")


def blender_zip(path: Path, engine: Path, cache: Path, platform: str, python: str) -> None:
    libraries = wheels(cache, [*BUNDLED, f"numpy=={OLDEST_NUMPY[python]}"], platform, python)
    extension_zip(
        path,
        "from fiada.blender import register, unregister\n",
        [engine, *(wheel for wheel in libraries if wheel.name.split("-")[0] not in NEVER_BUNDLED)],
        id="fiada",
        name="Fiada",
        tagline=say("host.about", "en"),
        platforms=[platform],
        **({"blender_version_max": "5.1.0"} if python == "3.11" else {}),  # the first that it does not suit
        **{"permissions.files": "Reads the plan and writes the project file and the results"},
    )


def build(dist: Path, cache: Path, only: list[str]) -> None:
    with tempfile.TemporaryDirectory() as work:
        engine = own_wheel(Path(work))
        zips = {f"fiada-{VERSION}-freecad.zip": (freecad_zip, ())}
        for python in OLDEST_NUMPY:
            for platform in PLATFORMS:
                if (platform, python) != ("macos-x64", "3.13"):  # Blender left Intel Macs before Python 3.13
                    name = f"fiada-{VERSION}-blender-py{python}-{platform}.zip"
                    zips[name] = (blender_zip, (cache, platform, python))
        dist.mkdir(exist_ok=True)
        for old in dist.glob("fiada-*.zip"):
            old.unlink()
        for name, (make, arguments) in zips.items():
            if not only or any(part in name for part in only):
                make(dist / name, engine, *arguments)
                print(f"{dist.name}/{name}  {(dist / name).stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    build(ROOT / "dist", Path(sys.argv[1]), sys.argv[2:])
