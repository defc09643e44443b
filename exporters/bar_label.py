"""The name of a row of bars, which is the same on the sheets and in the IFC model."""

from fiada.core.model.bars import Bar


def bar_label(bar: Bar) -> str:
    """18 N3 Ø6.3 c/15 C=342. The trade writes it the same in any language."""
    spacing = f" c/{round(bar.spacing_m * 100, 1):g}" if bar.spacing_m and bar.count > 1 else ""
    return f"{bar.count} {bar.mark} Ø{bar.diameter_mm:.1f}{spacing} C={'VAR' if bar.varies else sum(bar.legs_cm)}"
