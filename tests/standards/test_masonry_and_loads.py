import pytest

from fiada.core.model.walls import Strength
from fiada.core.standards import nbr6120, nbr16868


def test_one_metre_of_14_cm_wall():
    # 280 / 14 = 20, so R = 0.875; fd = 0.7 x 4 / 2 = 1.4 MPa; 1400 x 0.14 x 0.875 = 171.5 kN.
    edition = nbr16868.LimitState()
    strength = Strength(block_mpa=6, mortar_mpa=6, grout_mpa=15, prism_mpa=4, grouted_prism_mpa=8)
    assert 0.14 * edition.axial_kpa(strength, 20) == pytest.approx(171.5)
    assert 0.14 * edition.axial_kpa(strength, 20, column=True) == pytest.approx(154.35)
    assert 0.14 * edition.axial_kpa(strength, 20, grouted=0.5) == pytest.approx(1.5 * 171.5)
    assert edition.axial_kpa(strength, 45) == 0


def test_carini_beam_whose_stress_block_stays_in_the_flange():
    assert nbr16868.beam_moment_knm(fd=2100, b=0.867, d=0.52, steel_m2=2.2978e-4) == pytest.approx(49.21, rel=0.005)


def test_a_masonry_beam_never_passes_its_compression_limit():
    assert nbr16868.beam_moment_knm(fd=2100, b=0.14, d=0.33, steel_m2=1.0) <= 0.3 * 2100 * 0.14 * 0.33**2


def test_wall_weights_follow_the_table_and_add_thick_render():
    weight = nbr6120.structural_face_kn_m2
    assert weight("clay", bare_kn_m2=1.7, unit_m=0.19, render_m=0.02) == pytest.approx(3.1, abs=0.01)
    assert weight("concrete", bare_kn_m2=2.0, unit_m=0.14, render_m=0.015) == pytest.approx(2.5)
    # A 30 cm wall: 19 cm block with 2 cm a side (3.4), and 7 cm more at 19 kN/m3.
    assert weight("concrete", bare_kn_m2=2.0, unit_m=0.19, render_m=0.055) == pytest.approx(3.4 + 1.33)
