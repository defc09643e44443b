"""FreeCAD's own Python, and how to give it the libraries that it lacks."""

import sys
from pathlib import Path

import FreeCAD

from fiada.freecad.words import language, words
from fiada.host.libraries import Lack, version_of


def python() -> str:
    """`sys.executable` is FreeCAD itself."""
    version = f"{sys.version_info.major}.{sys.version_info.minor}"
    folders = (Path(FreeCAD.getHomePath(), "bin"), Path(sys.prefix, "bin"), Path(sys.prefix))
    beside = (folder / name for name in (f"python{version}", "python.exe", "python") for folder in folders)
    if found := next((path for path in beside if path.is_file()), None):
        return str(found)
    from freecad.utils import get_python_exe

    return str(get_python_exe())


def advice(lacking: list[Lack]) -> tuple[str, str]:
    """What to tell the drafter, and the line for the Python console if one can help."""
    lines = [lack.text(language()) for lack in lacking]
    folder = Path(FreeCAD.getUserAppDataDir(), "AdditionalPythonPackages", "py{}{}".format(*sys.version_info))
    # That folder comes last on the path, so it cannot mend what FreeCAD itself ships.
    if any(lack.found and not (folder / lack.library.module).exists() for lack in lacking):
        lines.append(words("get-newer-host", host="FreeCAD"))
    wanted = [lack.library for lack in lacking if not lack.found or (folder / lack.library.module).exists()]
    if not wanted:
        return "\n".join(lines), ""
    # NativeIFC 1.0 fails on ifcopenshell 0.9, and compiled libraries must suit the numpy that is already here.
    names = ["ifcopenshell>=0.8,<0.9" if one.name == "ifcopenshell" else one.requirement for one in wanted]
    names += [f"numpy=={version_of('numpy')}"] if version_of("numpy") else []
    command = [python(), "-m", "pip", "install", "--upgrade", "--target", str(folder), *names]
    return "\n".join([*lines, words("get-for-freecad")]), f"import subprocess; subprocess.call({command!r})"
