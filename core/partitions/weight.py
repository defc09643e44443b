"""The weight of a square metre of partition, as the project file has it."""

from fiada.core.settings import Settings
from fiada.core.standards.partitions import face_kn_m2

USUAL_MATERIALS = ("concrete_block", "calcium_silicate", "aerated_concrete", "drywall")


def partition_kn_m2(finished_m: float, settings: Settings, material: str | None = None) -> float:
    """Of the project's own material, unless one of `materials_compared` is named."""
    table = settings.partitions
    given = {table.material: table.face_kn_m2} | {one.name: one.face_kn_m2 for one in table.add_materials if material}
    name = material or table.material
    return given.get(name) or face_kn_m2(
        name, finished_m=finished_m, least_render_m=settings.masonry.min_render_cm / 100
    )


def materials_compared(settings: Settings, *, or_usual: bool = False) -> list[str]:
    """The project's own first."""
    table = settings.partitions
    listed = [*table.materials, *(one.name for one in table.add_materials)]
    return list(dict.fromkeys([table.material, *(listed or (USUAL_MATERIALS if or_usual else ()))]))
