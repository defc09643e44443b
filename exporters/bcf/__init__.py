"""findings.bcf: what the architect should see, in BCF 2.1, the version that most programs read."""

import re
import textwrap
import uuid
from collections import Counter
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

from lxml import etree
from lxml.builder import E

from fiada.core.model.design import Design
from fiada.exporters.bcf.topics import Topic, Topics
from fiada.exporters.bcf.views import Snapshots, viewpoint
from fiada.exporters.documents import NO_DATE, write_archive, xml_text
from fiada.exporters.global_ids import NAMESPACE, drawn_ids

__all__ = ["write_bcf"]

GLOBAL_ID = re.compile(r"[0-9A-Za-z_$]{22}")
TITLE_CHARACTERS = 100


def write_bcf(design: Design, path: Path) -> None:
    project = uuid.uuid5(NAMESPACE, xml_text(design.name))
    about = E.Project(E.Name(xml_text(design.name)), ProjectId=str(project))
    files = {
        "bcf.version": _xml(E.Version(E.DetailedVersion("2.1"), VersionId="2.1")),
        "project.bcfp": _xml(E.ProjectExtension(about, E.ExtensionSchema())),
    }
    # A DXF plan has only handles, so its topics name the elements of model.ifc too.
    walls = (built.wall for storey in design.storeys for built in storey.walls)
    drawn = {} if any(GLOBAL_ID.fullmatch(s) for wall in walls for s in wall.sources) else drawn_ids(design)
    snapshots = {built.storey.id: Snapshots(built) for built in design.storeys}
    seen: Counter[str] = Counter()
    for index, topic in enumerate(Topics(design), 1):
        # Not from its text: a topic stays the same one when its figures or its language change.
        key = f"{topic.code}/{topic.key}"
        seen[key] += 1
        guid = uuid.uuid5(project, f"{key}/{seen[key]}")
        view = str(uuid.uuid5(guid, "viewpoint"))
        files |= {
            f"{guid}/": b"",
            f"{guid}/markup.bcf": _xml(_markup(topic, str(guid), view, index)),
            f"{guid}/viewpoint.bcfv": _xml(viewpoint(topic, view, _components(topic, drawn), design.frame)),
            f"{guid}/snapshot.png": snapshots[topic.storey.storey.id].of(topic),
        }
    write_archive(path, files)


def _markup(topic: Topic, guid: str, view: str, index: int) -> etree._Element:
    text = xml_text(topic.text)
    return E.Markup(
        E.Topic(
            E.Title(textwrap.shorten(text.partition("\n")[0], TITLE_CHARACTERS, placeholder="…")),
            E.Priority("High" if topic.severity == "error" else "Normal"),
            E.Index(str(index)),
            E.Labels(topic.code),
            E.Labels(topic.storey.storey.id),
            E.CreationDate(f"{datetime(*NO_DATE).isoformat()}Z"),
            E.CreationAuthor("Fiada"),
            E.Description(text),
            Guid=guid,
            TopicType=topic.severity.capitalize(),
            TopicStatus="Open",
        ),
        E.Viewpoints(E.Viewpoint("viewpoint.bcfv"), E.Snapshot("snapshot.png"), Guid=view),
    )


def _components(topic: Topic, drawn: Mapping[str, str]) -> list[etree._Element]:
    sources = topic.sources or [source for spot in topic.members for source in spot.sources]
    sources = [*(drawn[spot.id] for spot in topic.members if spot.id in drawn), *sources]
    return [
        E.Component(IfcGuid=source) if GLOBAL_ID.fullmatch(source) else E.Component(E.AuthoringToolId(xml_text(source)))
        for source in dict.fromkeys(sources)
    ]


def _xml(root: etree._Element) -> bytes:
    return bytes(etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True))
