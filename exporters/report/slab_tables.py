"""Lattice panels, and the classical table method beside the plate."""

from collections.abc import Iterator, Sequence

from fiada.core.model.classical import Classical, TableMoment
from fiada.core.model.slabs import PanelDesign
from fiada.exporters.report.page import NONE, Node, Words, short, table, tag


def lattice_table(panels: Sequence[PanelDesign], words: Words) -> Iterator[Node]:
    rows = [
        [
            short(slab.panel.id),
            lattice.name,
            ", ".join(sorted({joist.truss for joist in lattice.joists})),
            lattice.filler,
            words.figure(100 * lattice.spacing_m),
            str(len(lattice.joists)),
            words.fixed(max((joist.length_m for joist in lattice.joists), default=None)),
            str(len(lattice.ribs)),
            str(len(lattice.props)),
        ]
        for slab in panels
        if (lattice := slab.lattice)
    ]
    if rows:
        yield tag("h4", words("lattice"))
        yield table(words.heads("lattice"), rows, text_columns=4)


def classical_tables(panels: Sequence[PanelDesign], words: Words) -> Iterator[Node]:
    solved = [(short(slab.panel.id), slab.classical) for slab in panels if slab.classical]
    if not solved:
        return
    yield tag("h4", words("classical.title"))
    yield words.note("classical.note")
    yield table(words.heads("classical"), [_panel(name, one, words) for name, one in solved], text_columns=2)
    rows = []
    for name, one in solved:
        places = [("mx", one.mx), ("my", one.my)]
        places += [(f"X{number}", edge.hogging) for number, edge in enumerate(one.edges, 1) if edge.hogging]
        rows += [[name, place, *_moment(moment, words)] for place, moment in places]
    yield table(words.heads("moments"), rows, "values", text_columns=2)


def _panel(name: str, one: Classical, words: Words) -> list[str]:
    edges = [f"{words.fixed(edge.reaction_kn_m)} {words(f'classical.{edge.fixity}')}" for edge in one.edges]
    return [
        name,
        words("classical.tables" if one.sizes_steel else "classical.plate"),
        ", ".join(map(str, one.cases)),
        *map(words.fixed, (one.lx_m, one.ly_m, one.p_kn_m2)),
        *[*edges, *[NONE] * 4][:4],
    ]


def _moment(moment: TableMoment, words: Words) -> list[str]:
    flexure = moment.flexure
    return [
        *map(words.fixed, (moment.alone_knm_m, moment.shared_knm_m, moment.plate_knm_m, flexure.md_knm)),
        words.fixed(100 * flexure.d_m, 1),
        *(words.fixed(ratio, 3) for ratio in (flexure.kmd, flexure.kx, flexure.kz)),
        words.fixed(flexure.kc_cm2_kn, 1),
        words.fixed(flexure.ks_cm2_kn, 3),
        words.fixed(flexure.steel_cm2),
    ]
