"""Runs the real FreeCAD and Blender, each in a clean profile with the built zip installed."""

import json
import os
import runpy
import shutil
import subprocess
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CACHE = Path(os.environ.get("FIADA_CACHE") or Path.home() / ".cache/fiada/hosts").absolute()
DIST = runpy.run_path(str(ROOT / "tools/hosts/dist.py"))
LIMIT_S = 1500
# What Bonsai brings. NativeIFC 1.0 does not run on ifcopenshell 0.9.
LIBRARIES = ["ifcopenshell==0.8.5", "ezdxf", "shapely", "lark", "isodate", "typing_extensions"]
# Mounts, processes and the X server's socket all end with the namespace.
ENTER = """root=$0 work=$1; shift
mount -t proc proc "$root/proc" && mount -t tmpfs tmp "$root/tmp" && mount -t tmpfs shm "$root/dev/shm" &&
mount --bind "$work" "$root/mnt" && exec chroot "$root" env -i -C /mnt "$@"
"""
XDG_OPEN = '#!/bin/sh\necho "$1" >> /mnt/opened.txt\n'


class Profile:
    """A folder that the host sees as /mnt."""

    def __init__(self, work):
        self.work = work
        shutil.copytree(ROOT / "tests/hosts/inside", work / "inside", ignore=shutil.ignore_patterns("__pycache__"))
        for folder in ("home", "bin", "run", "obra nº 1"):
            (work / folder).mkdir(mode=0o700)
        for name in ("walk-up.ifc", "house.ifc", "house.dxf"):
            shutil.copy(ROOT / "samples" / name, work / "obra nº 1")
        (work / "bin/xdg-open").write_text(XDG_OPEN)
        (work / "bin/xdg-open").chmod(0o755)

    def run(self, *command, **variables):
        usual = {"HOME": "/mnt/home", "PATH": "/mnt/bin:/usr/bin:/bin", "LANG": "C.UTF-8", "OMP_NUM_THREADS": "1"}
        usual["XDG_RUNTIME_DIR"] = "/mnt/run"
        environment = [f"{name}={value}" for name, value in (usual | variables).items()]
        # `timeout` is also process 1 of the namespace, a place in which xvfb-run would never hear from its server.
        command = ("timeout", "-s", "KILL", str(LIMIT_S), *command)
        private = ["unshare", "--mount", "--net", "--pid", "--fork", "--kill-child"]
        arguments = [*private, "sh", "-c", ENTER, CACHE / "trixie", self.work, *environment, *command]
        with (self.work / "log.txt").open("w") as log:
            done = subprocess.run(arguments, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        return done.returncode, (self.work / "log.txt").read_text(errors="replace")

    def must(self, *command):
        code, log = self.run(*command)
        assert code == 0, log
        return log

    def drive(self, story, language, sample="walk-up", **variables):
        """Plays a story of inside/stories.py. A host's exit code says little, so the story writes its outcome."""
        outcome = self.work / "outcome.json"
        outcome.unlink(missing_ok=True)
        screen = ["xvfb-run", "-a", "-s", "-screen 0 1400x900x24"]
        _, log = self.run(*screen, *self.command(language), STORY=story, SPOKEN=language, SAMPLE=sample, **variables)
        assert outcome.exists(), log[-6000:]
        told = json.loads(outcome.read_text())
        assert not told["failure"], f"{told['failure']}\n{log[-4000:]}"
        ours = [part for part in log.split("Traceback")[1:] if "/fiada/" in part[:3000]]
        assert not ours, ours[0]
        return told

    def zip_in(self, pattern):
        (built,) = (ROOT / "dist").glob(pattern)
        return Path(shutil.copy(built, self.work))

    def wheels(self, *more):
        return DIST["wheels"](
            CACHE, [*LIBRARIES, *more], "linux-x64", "3.13", "--no-deps", "--platform=manylinux_2_31_x86_64"
        )


class FreeCAD(Profile):
    DATA = "home/.local/share/FreeCAD"

    def install(self):
        zipfile.ZipFile(self.zip_in("fiada-*-freecad.zip")).extractall(self.work / self.DATA / "Mod")

    def add_libraries(self):
        for wheel in self.wheels("openpyxl", "et_xmlfile"):
            zipfile.ZipFile(wheel).extractall(self.work / self.DATA / "AdditionalPythonPackages/py313")

    def command(self, language):
        spoken = {"pt": "Portuguese, Brazilian", "en": "English"}[language]
        general = f'<FCText Name="AutoloadModule">PartWorkbench</FCText><FCText Name="Language">{spoken}</FCText>'
        for group in ("General", "Preferences", "BaseApp", "Root"):
            general = f'<FCParamGroup Name="{group}">{general}</FCParamGroup>'
        (self.work / "user.cfg").write_text(f'<?xml version="1.0"?><FCParameters>{general}</FCParameters>')
        return ["freecad", "-u", "/mnt/user.cfg", "/mnt/inside/in_freecad.py"]


class Blender(Profile):
    def install(self):
        self._install(self.zip_in("fiada-*-blender-py3.13-linux-x64.zip"))

    def add_libraries(self):
        """As Bonsai does: in the wheels of another extension."""
        path, code = self.work / "libraries.zip", "def register(): pass\ndef unregister(): pass\n"
        DIST["extension_zip"](path, code, self.wheels(), id="libraries", name="Libraries", tagline="Libraries")
        self._install(path)

    def _install(self, path):
        self.must("blender", "--command", "extension", "install-file", "-r", "user_default", "-e", f"/mnt/{path.name}")
        path.unlink()

    def command(self, language):
        quiet = "import bpy; bpy.context.preferences.view.show_splash = False"
        window = ["-noaudio", "--enable-event-simulate", "--window-geometry", "0", "0", "1400", "900"]
        return ["blender", *window, "--python-expr", quiet, "--python", "/mnt/inside/in_blender.py"]


HOSTS = {"freecad": FreeCAD, "blender": Blender}
