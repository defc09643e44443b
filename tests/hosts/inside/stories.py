"""What a drafter does, told once for both hosts. A story runs inside the host, and yields to let the host work."""

import json
import math
import os
import subprocess
import time
import tomllib
import traceback
from collections import Counter
from pathlib import Path
from urllib.parse import unquote

WORK = Path("/mnt")
SITE = WORK / "obra nº 1"
LANGUAGE = os.environ["SPOKEN"]
MODEL = SITE / f"{os.environ['SAMPLE']}.ifc"
FOLDER = SITE / f"{MODEL.stem}-fiada"
PROJECT = FOLDER / "project.toml"
BY_HAND = "# conferir com o arquiteto\n[[study_schedules]]\nprops_out_days = 28  # se chover\n"
LIMIT_S = 900

notes = {}


class Player:
    def __init__(self, host):
        self.story = globals()[os.environ["STORY"]](host)

    def step(self):
        try:
            next(self.story)
            return
        except StopIteration:
            failure = ""
        except BaseException:
            failure = traceback.format_exc()
            snap("failure")
        (WORK / "outcome.json").write_text(json.dumps({"failure": failure, **notes}))
        os._exit(0)


def said(pt, en):
    return {"pt": pt, "en": en}[LANGUAGE]


def until(condition, limit_s=LIMIT_S):
    end = time.monotonic() + limit_s
    while not condition():
        assert time.monotonic() < end, "waited in vain"
        yield


def settle():
    for _ in range(5):
        yield


def snap(name):
    subprocess.run(f"xwd -root -silent | xwdtopnm | pnmtopng > {WORK}/{name}.png", shell=True, capture_output=True)


def picture(name):
    """Also has the host draw what is shown, and a fault in drawing goes to its log."""
    yield from settle()
    if os.environ.get("PICTURES"):
        snap(name)


def run(host, command):
    """Returns each share that the bar showed. Every one of them is a turn that the host had while the worker ran."""
    host.press(command)
    assert host.progress() is not None, host.message()
    shares, start = [], time.monotonic()
    while (share := host.progress()) is not None:
        assert time.monotonic() - start < LIMIT_S
        shares.append(share)
        yield
    yield from settle()
    notes.setdefault("seconds", []).append([command, round(time.monotonic() - start)])
    return shares


def fill(host, command, values, name=""):
    yield from host.open_form(command)
    host.type_in(values)
    if name:
        yield from picture(name)
    yield from host.accept()


def files():
    return {path: path.read_bytes() for path in FOLDER.rglob("*") if path.is_file()}


def settings(project=PROJECT):
    return tomllib.loads(project.read_text(encoding="utf-8"))


def close(a, b, within):
    return all(abs(x - y) <= within for x, y in zip(a, b, strict=True))


def without_libraries(host):
    yield from host.start()
    advice = host.advice()
    assert said("Falta a biblioteca ifcopenshell", "The library ifcopenshell is missing") in advice, advice
    assert host.REMEDY in advice
    assert not host.can("inspect")
    yield from picture("libraries")


def whole_job(host):
    yield from host.start()
    assert not host.advice()
    host.press("inspect")
    assert said("Não há modelo IFC aberto", "No IFC model is open") in host.message()
    yield from host.open_model(MODEL)
    architect = host.contents()
    for chapter in (inspecting, setting_options, stopping, designing, exporting):
        yield from chapter(host)
    yield from host.own_chapter()
    yield from picking_a_drawing(host)
    assert architect <= host.contents()
    yield from host.save_and_reopen()
    assert "P1-PAR1" in host.bodies()
    assert host.remarks()


def guide(host):
    """Only as far as the guides' pictures."""
    yield from host.start()
    yield from host.open_model(MODEL)
    for chapter in (inspecting, setting_options, designing):
        yield from chapter(host)


def inspecting(host):
    from fiada.host.display import COLOURS

    before = host.contents()
    yield from run(host, "inspect")
    bodies = host.bodies()
    kinds = Counter(name for colour in bodies.values() for name in COLOURS if close(colour, COLOURS[name], 0.01))
    assert {"bearing", "partition", "door", "window", "panel"} <= set(kinds), kinds
    notes["inspected"] = kinds
    yield from host.undo()
    assert host.contents() == before
    yield from host.redo()
    assert host.bodies() == bodies

    # A wall of the architect's stands for ours, and ours lies over it.
    source = host.report()["elements"]["P1-PAR1"]["sources"][0]
    (low, high), (our_low, our_high) = host.extent(source), host.extent("P1-PAR1")
    assert all(a >= b - 0.25 for a, b in zip(low, our_low, strict=True)), (low, our_low)
    assert all(a <= b + 0.25 for a, b in zip(high, our_high, strict=True)), (high, our_high)
    host.select(source)
    yield from settle()
    assert "P1-PAR1" in host.captions()
    host.show(storey="P1", model=False, slabs=False)
    host.select("P1-PAR1")
    yield from picture("inspect")
    host.show(storey="", model=True, slabs=True)


def setting_options(host):
    PROJECT.write_text(PROJECT.read_text(encoding="utf-8") + BY_HAND, encoding="utf-8")
    typed = PROJECT.read_text(encoding="utf-8").splitlines()
    yield from fill(host, "options", {"concrete.fck_mpa": "300", "project.name": "Edifício Ipê"})
    assert "fck (MPa): 300" in host.refusal()
    host.type_in({"concrete.fck_mpa": "30"})  # the form is still there, with what was typed
    yield from host.accept()
    yield from fill(host, "options", {"concrete.aggregate": "basalt"}, "options")

    partition = next(id for id, colour in host.bodies().items() if close(colour, (0.58, 0.64, 0.70), 0.01))
    host.select(partition)
    yield from fill(host, "override", {"walls.thickness_cm": "11,5"})
    # A slab that cannot pass, so that there is a failed check to click.
    host.select("P1-L1")
    yield from fill(host, "override", {"panels.thickness_cm": "7", "panels.live_kn_m2": "15"}, "override")

    saved = settings()
    assert saved["concrete"] == {"fck_mpa": 30, "aggregate": "basalt"}
    assert saved["project"] == {"name": "Edifício Ipê"}
    assert saved["walls"] == {partition: {"thickness_cm": 11.5}}
    assert saved["panels"] == {"P1-L1": {"thickness_cm": 7, "live_kn_m2": 15}}
    lines = iter(PROJECT.read_text(encoding="utf-8").splitlines())
    assert all(line in lines for line in typed)


def stopping(host):
    before, written = host.contents(), files()
    host.press("export")
    yield from until(lambda: host.progress() is None or host.progress() >= 0.15)
    assert not host.can("design")
    host.press("cancel")
    yield from until(lambda: host.progress() is None)
    assert said("Cancelado", "Cancelled") in host.message(), host.message()
    assert (host.contents(), files()) == (before, written)

    PROJECT.write_bytes(written[PROJECT] + b'[walls."P9-PAR9"]\nrole = "bearing"\n')
    yield from run(host, "design")
    assert "P9-PAR9" in host.message(), host.message()
    assert host.contents() == before
    PROJECT.write_bytes(written[PROJECT])


def designing(host):
    from fiada.host.display import COLOURS

    inspected, plan_remarks = host.bodies(), host.remarks()
    shares = yield from run(host, "design")
    assert shares == sorted(shares)
    assert len(set(shares)) >= 3, shares
    assert said("NÃO EMITIR", "DO NOT ISSUE") in host.verdict()
    results, bodies = json.loads((FOLDER / "results.json").read_bytes()), host.bodies()
    assert host.count_of_bodies() == len(bodies)  # none is left of the first run
    failing = {check["element"] for check in results["checks"] if not check["passes"]}
    failing |= {finding["element"] for finding in results["findings"] if finding["severity"] == "error"}
    assert "P1-L1" in failing
    assert {id for id, colour in bodies.items() if close(colour, COLOURS["fails"], 0.01)} == failing & set(bodies)
    host.show(model=False)
    yield from picture("design")

    for storey in results["storeys"]:
        host.show(storey=storey["id"], walls=False, slabs=False, blocks=True)
        assert host.instances("blocks") == sum(len(wall["blocks"]) for wall in storey["walls"])
        assert host.instances("bars") == 0
    host.show(storey="P1", grout=True)
    assert host.instances("grout") > 0
    yield from picture("blocks")
    host.show(blocks=False, bars=True)
    assert host.instances("bars") >= sum(bar["count"] for bar in results["bars"] if bar["host"].startswith("P1-"))
    yield from picture("bars")
    host.show(storey="", model=True, walls=True, slabs=True, grout=False, bars=False)

    row = next(row for row, text in enumerate(host.remarks()) if text.startswith("P1-L1: "))
    host.click_remark(row)
    yield from picture("check")
    assert host.selection() == ["P1-L1"]
    low, high = host.extent("P1-L1")
    assert host.miss_m([(a + b) / 2 for a, b in zip(low, high, strict=True)]) < 0.05
    assert said("NÃO PASSA", "FAILS") in host.captions()
    assert said("Espessura 7 cm", "7 cm thick") in host.captions()
    host.show(storey="", model=True)

    yield from host.undo()
    assert (host.bodies(), host.remarks()) == (inspected, plan_remarks)
    yield from host.redo()
    assert host.bodies() == bodies


def exporting(host):
    count = len(host.contents())
    yield from run(host, "export")
    assert len(host.contents()) == count, host.message()
    opened = WORK / "opened.txt"
    opened.touch()
    for kind, name in {"dxf": "sheets", "pdf": "sheets.pdf", "report": "report.html", "ifc": "model.ifc"}.items():
        host.open_file(kind)
        yield from until(lambda n=name: f"{FOLDER / n}\n" in unquote(opened.read_text(encoding="utf-8")), 120)
    host.show(model=False)
    yield from picture("export")
    host.show(model=True)


def picking_a_drawing(host):
    assert not host.can("drawing")
    host.pick(SITE / "house.dxf")
    host.show(model=False, slabs=False)
    yield from run(host, "inspect")
    assert list(host.report()["storeys"]) == ["P1"], host.message()
    yield from fill(host, "drawing", {}, "drawing")
    confirmed = settings(SITE / "house-fiada/project.toml")["dxf"]
    assert confirmed["unit"] == host.report()["detected"]["dxf.unit"]
    assert confirmed["wall_layers"]
    low, high = host.extent("P1-PAR1")
    assert 2 < math.dist(low, high) < 20
