"""What a flame brings beside its maps, and that saving keeps it."""

from dataclasses import replace
from pathlib import Path

import pytest

import ifsviewer
from ifsviewer import IFSError, load, save
from ifsviewer.formats import native
from ifsviewer.formats.flame.writer import as_flame
from ifsviewer.formats.reading import read_text
from ifsviewer.model.look import Look
from ifsviewer.model.maps import Variation

HALF = '<xform weight="1" linear="1" coefs="0.5 0 0 0.5 0 0"/>'
MAP = "[[maps]]\naffine = [0.5, 0, 0, 0.5, 0, 0]\n"
RICH = """<flame name="Rich" size="400 200" center="1 2" scale="50" zoom="1" rotate="30" gamma="3"
 oversample="2" background="0 0.2 1" nick="A &amp; B"><symmetry kind="2"/>
<xform weight="2" color="0.25" symmetry="0.5" julian="1" julian_power="3" chaos="0 1 2" name="j"
 coefs="1 2 3 4 5 6" post="1 0 0 1 0 1" opacity="0.5"/>
<xform weight="0.5" linear="0.5" plotmode="off" post="0 1 1 0 0 0"/>
<finalxform spherical="1" color="1" color_speed="0.1" opacity="0.75"/>
<color index="0" rgb="0 0 0"/><color index="128" rgb="128 0 255"/>
<edit><xform weight="1" hexes="1"/></edit></flame>"""


def system_of(text):
    return read_text(text, "a")[0].system


def test_a_flame_is_read_whole():
    system = system_of(RICH)
    turn, julian, hidden = system.maps
    assert (turn.a, turn.pull, hidden.opacity) == (-1, 0, 0)
    assert julian.variations == (Variation("julian", 1, (("power", 3),)),)
    assert (julian.shade, julian.pull, julian.opacity, julian.after.f) == (0.25, 0.25, 0.5, -1)
    assert system.transitions[1] == (0, 2, 1)
    assert (system.final.shade, system.final.pull, system.final.opacity) == (1, 0.1, 0.75)
    assert (system.view, system.camera.rotate) == ((-1, 3, -3, -1), 30)
    look = system.look
    assert (look.ground, look.blend, look.flame.supersample) == ("#0033ff", False, 2)
    assert look.palette[32] == look.palette[224] == "#200040"


@pytest.mark.parametrize(
    "palette",
    [
        f'<palette count="256" format="RGB">{"102030 " * 256}</palette>',
        f'<palette count="256" format="RGBA">{"102030FF" * 256}</palette>',
        f'<colors count="256" data="{"00102030" * 256}"/>',
        '<color index="3" rgba="16.2 32 48 255"/>',
    ],
    ids=["RGB", "RGBA", "colors", "color"],
)
def test_each_encoding_of_a_palette(palette):
    assert system_of(f"<flame>{HALF}{palette}</flame>").look.palette == ("#102030",) * 256


def test_a_faulty_picture_spares_the_maps():
    (entry,) = read_text(f'<flame scale="0" gamma="x">{HALF}<palette>12</palette></flame>', "a")
    assert (entry.system.camera, len(entry.notices)) == (None, 3)


@pytest.mark.parametrize("suffix", [".flame", ".toml"])
def test_saving_keeps_everything(suffix, tmp_path):
    save(system_of(RICH), path := tmp_path / f"a{suffix}")
    assert load(path) == system_of(RICH)
    assert "nick" in path.read_text()


@pytest.mark.parametrize("suffix", [".ifs", ".csv", ".tex"])
def test_other_formats_refuse_variations_and_take_a_look(suffix, tmp_path):
    with pytest.raises(IFSError, match="map 2 has variations"):
        save(system_of(RICH), tmp_path / f"a{suffix}")
    save(replace(load("barnsley-fern"), look=Look("address")), tmp_path / f"a{suffix}")
    assert len(load(tmp_path / f"a{suffix}").maps) == 4


def test_the_sample_of_format_2_opens():
    assert load(Path(__file__).parents[2] / "samples" / "format-2.toml") == system_of(RICH)


def test_a_look_needs_no_newer_format():
    system = system_of(f"format = 1\n[look]\ngamma = 2\n{MAP}shade = 0.5\npull = 1\n")
    assert (system.look.gamma, system.maps[0].shade, system.maps[0].pull) == (2, 0.5, 1)
    assert native.write(system).startswith("format = 1\n")
    assert system_of(native.write(system)) == system


def test_older_keys_with_the_new_names_are_kept():
    old = system_of(f'format = 1\nlook = "calm"\nfinal = true\n{MAP}shade = 7\nopacity = 0.5\n')
    assert (old.look, old.final, old.maps[0].shade, old.maps[0].opacity) == (None, None, None, 1)
    assert system_of(native.write(old)) == old
    new = system_of(native.write(replace(old, look=Look(), final=system_of(RICH).final)))
    assert new.extras == 'old_look = "calm"\nold_final = true\n'
    assert new.maps[0].extras == "old_shade = 7\nold_opacity = 0.5\n"


@pytest.mark.parametrize(
    ("lines", "reason"),
    [
        ('variations = [{name = "hexes"}]', "'hexes' is not supported"),
        ('variations = [{name = "swirl", power = 1}]', "no parameter 'power'"),
        ('variations = [{name = "swirl", amount = nan}]', "finite"),
        ("opacity = -1", "opacity must be from 0"),
        ("[look]\nground = 'red'", "ground must look like"),
    ],
)
def test_faults_of_format_2_are_named(lines, reason):
    with pytest.raises(IFSError, match=reason):
        native.read(f"format = 2\n{MAP}{lines}\n", "a")


@pytest.mark.parametrize("number", ["", 'palette="7"'])
def test_a_flame_without_colours_goes_back_as_it_came(number, tmp_path):
    system = system_of(f'<flame name="a" scale="9" {number}>{HALF}</flame>')
    save(system, tmp_path / "a.flame")
    assert load(tmp_path / "a.flame") == system


def test_a_flame_shown_by_density_keeps_its_palette_and_shades():
    flame = ifsviewer.load("fire-curl")
    shown = replace(flame, look=replace(flame.look, colour_by="density"))
    assert as_flame(shown) == as_flame(flame)
