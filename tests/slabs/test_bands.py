import pytest
import shapely

from fiada.core.detailing.bands import Band, bands


def test_a_band_whose_sides_cross_by_rounding_is_still_a_triangle():
    band = Band(low=0.0, high=0.5, left=(0.0, 2.0 + 1e-15), right=(3.0, 2.0))
    assert band.outline.is_valid
    assert band.outline.area == pytest.approx(3.0 * 0.5 / 2)


def test_the_bands_of_a_skew_panel_cover_it():
    panel = shapely.Polygon([(0, 0), (5, 0.3), (4, 6), (-0.5, 5.5)])
    outlines = [band.outline for band in bands(panel)]
    assert all(outline.is_valid for outline in outlines)
    assert sum(outline.area for outline in outlines) == pytest.approx((28.8 + 25.0) / 2)  # the shoelace formula
