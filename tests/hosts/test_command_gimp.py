# SPDX-License-Identifier: GPL-3.0-or-later
"""The formats that go through GIMP, and the procedure in GIMP, in either version."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from command_formats import (
    IDENTITY,
    INPUTS,
    QUARTERS,
    RGB,
    card,
    card_image,
    close,
    levels,
    quarters_of,
    stored,
    tiff,
)
from command_harness import enter_with_photos, exiftool, magick, names_in, photo, tags, to_linear
from harness import GIMP_3, PLUG_INS, Gimp, examples, load, quote

RECIPE = "kuwahara radius=3"
LAYERS = "(vector->list (" + ("car" if GIMP_3 else "cadr") + " (gimp-image-get-layers image)))"


@pytest.fixture
def here(tmp_path, monkeypatch):
    return enter_with_photos(tmp_path, monkeypatch)


@pytest.fixture(scope="module")
def layered(gimp, tmp_path_factory):
    """An XCF with an overhanging layer, a hidden one and a selection; and what it shows."""
    folder = tmp_path_factory.mktemp("layered")
    patch = photo((40, 30), "astronaut.png")
    photo().save(folder / "ground.jpg")
    exiftool(folder / "ground.jpg", "-Artist=A. Painter")
    patch.save(folder / "patch.png")
    xcf = quote(folder / "layered.xcf")
    place = xcf if GIMP_3 else f"(layer-of image) {xcf} {xcf}"
    gimp.run(f"""
        (define (add-patch image)
          (let ((layer (car (gimp-file-load-layer RUN-NONINTERACTIVE image
                                                  {quote(folder / "patch.png")}))))
            (gimp-image-insert-layer image layer 0 0)
            layer))
        (let ((image (load-image {quote(folder / "ground.jpg")})))
          (save-png image {quote(folder / "ground.png")})
          (gimp-layer-set-offsets (add-patch image) 70 -5)
          (gimp-item-set-visible (add-patch image) FALSE)
          (gimp-image-select-rectangle image CHANNEL-OP-REPLACE 0 0 20 20)
          (gimp-xcf-save RUN-NONINTERACTIVE image {place}))""")
    with Image.open(folder / "ground.png") as ground:
        shown = Image.fromarray(np.asarray(ground.convert("RGB")))
    shown.paste(patch, (70, -5))
    shown.save(folder / "shown.png")
    return folder


def test_a_layered_file_gives_what_it_shows_and_keeps_its_layers(flowpaint, gimp, layered, here):
    shutil.copy(layered / "layered.xcf", 'it\'s "odd".dat')
    flowpaint(RECIPE, layered / "shown.png", "-o", "plain.png")
    assert flowpaint(RECIPE, 'it\'s "odd".dat', "-o", "flat.tif").stderr == ""
    assert np.array_equal(stored(here / "flat.tif"), stored(here / "plain.png"))
    assert tags(here)["flat.tif"]["Artist"] == "A. Painter"
    assert b"flowpaint" not in Path("flat.tif").read_bytes()

    flowpaint(RECIPE, layered / "layered.xcf", "-o", "kept.xcf")
    flowpaint(RECIPE, layered / "layered.xcf", "-o", "stripped.xcf", "--strip")
    outcomes = gimp.run_cases(
        {
            name: f"""(let ((image (load-image {quote(here / f"{name}.xcf")})))
                 (save-png image {quote(here / f"{name}.png")})
                 (map (lambda (layer) (car (gimp-item-get-visible layer))) {LAYERS}))"""
            for name in ("kept", "stripped")
        }
    )
    for name, outcome in outcomes.items():
        assert outcome.value() == "(1 0 0 0)"
        assert np.array_equal(load(f"{name}.png"), load("plain.png"))
        assert (b"A. Painter" in Path(f"{name}.xcf").read_bytes()) == (name == "kept")
    assert names_in(flowpaint.cache) == []


def test_psd_and_exr_keep_colour_and_depth(flowpaint, here):
    flowpaint(IDENTITY, INPUTS / "p3.jpg", "-o", "wide.psd")
    Path("light.tif").write_bytes(tiff((card(to_linear(QUARTERS / 255) * 2).astype("f4"), RGB, {})))
    flowpaint(IDENTITY, "light.tif", "-o", "light.exr")
    assert flowpaint(IDENTITY, "wide.psd", "light.exr", "-o", "back", "--format=tif").stderr == ""
    flowpaint(IDENTITY, "light.exr", "-o", "back/alone.tif", env={"PATH": "/nonexistent"})

    # The stored numbers too, or a fault in writing could cancel one in reading.
    assert close(quarters_of(255 * load("wide.psd")), QUARTERS)
    assert close(levels(here / "back/wide.tif")[:, :3], QUARTERS)
    assert tags(here / "back")["wide.tif"]["ProfileDescription"] == "P3 test"
    for name in ("light.tif", "alone.tif"):
        found = levels(here / "back" / name)
        assert close(found[:, :3], 510 * to_linear(QUARTERS / 255), 0.5), name
        assert found.shape[1] == 3 or close(found[:, 3], 255, 0.1)


def test_cmyk_in_a_psd_goes_through_its_profile_or_gets_a_word(flowpaint, here):
    card_image().save("card.png")
    flowpaint.tool("vips", "icc_transform", "card.png", "inks.tif", "cmyk")
    magick("inks.tif", "-density", "72", "tagged.psd")
    magick("inks.tif", "-strip", "-density", "72", "bare.psd")
    said = flowpaint(IDENTITY, "tagged.psd", "bare.psd", "-o", "out", "--format=png").stderr
    assert "tagged.psd" not in said and "bare.psd: It is CMYK without a color profile" in said
    assert close(levels(here / "out/tagged.png")[3, :3], 120, 10)


def test_what_gimp_cannot_do_is_named(flowpaint, layered, here):
    whole = (layered / "layered.xcf").read_bytes()
    Path("half.xcf").write_bytes(whole[: len(whole) * 2 // 3])
    Path("notes.txt").write_text("This is no picture.\n")
    said = flowpaint(
        RECIPE, "half.xcf", "notes.txt", "a.jpg", "-o", "out", "--format=png", status=1
    )
    assert "half.xcf: The file is truncated" in said.stderr
    assert "notes.txt: GIMP cannot read" in said.stderr
    assert (
        "jgp" in flowpaint(RECIPE, "a.jpg", "b.png", "-o", "out", "--format=jgp", status=2).stderr
    )
    assert names_in(here / "out") == ["a.png"]


def test_without_gimp_the_error_says_so(flowpaint, layered, here):
    alone = {"env": {"PATH": "/nonexistent"}}
    said = flowpaint(
        RECIPE, layered / "layered.xcf", "a.jpg", "-o", "out", status=1, **alone
    ).stderr
    assert "layered.xcf: Flowpaint cannot read the file without GIMP" in said
    said = flowpaint(RECIPE, "a.jpg", "-o", "out/a.psd", status=1, **alone).stderr
    assert "“psd” without GIMP" in said
    assert names_in(here / "out") == ["a.jpg"]


def batch(files, output, options="", recipe="kuwahara"):
    listed = " ".join(quote(Path(name).absolute()) for name in files)
    count = "" if GIMP_3 else len(files)
    return f"""(car (plug-in-flowpaint-batch RUN-NONINTERACTIVE {quote(recipe)} {count}
                      (list {listed}) {quote(Path(output).absolute())} {quote(options)}))"""


def test_the_procedure(flowpaint, gimp, layered, here):
    Path("half.jpg").write_bytes(Path("a.jpg").read_bytes()[:1200])
    outcomes = gimp.run_cases(
        {
            "inputs": batch([INPUTS], "by-gimp", recipe=IDENTITY),
            "folder": batch(["a.jpg"], "out", "format=png"),
            "resumed": batch(["a.jpg", "b.png"], "out", "Format=png skip_existing=true"),
            "mapped": batch(["b.png"], "mapped.png", f'strip=true detail-map="{here}/a.jpg"'),
            "layered": batch([layered / "layered.xcf"], "flat.png"),
            "broken": batch(["half.jpg", "missing.jpg", "b.png"], "partly"),
            "recipe": batch(["a.jpg"], "never", recipe="kuwahra"),
            "option": batch(["a.jpg"], "never", "qualty=3"),
            "quality": batch(["a.jpg"], "never", "quality=101"),
            "lone option": batch(["a.jpg"], "never", "skip-existing"),
            "input": batch(["a.jpg"], "."),
        }
    )
    assert [outcomes[key].value() for key in ("folder", "resumed", "mapped", "layered")] == [
        "1"
    ] * 4
    assert names_in(here / "out") == ["a.png", "b.png"]
    assert "half.jpg: The file is truncated" in outcomes["broken"].error()
    assert "missing.jpg: No such file" in outcomes["broken"].error()
    assert names_in(here / "partly") == ["b.png"]
    assert "kuwahara" in outcomes["recipe"].error()
    assert "quality" in outcomes["option"].error()
    assert "1 to 100" in outcomes["quality"].error()
    assert "name=value" in outcomes["lone option"].error()
    assert "overwritten" in outcomes["input"].error()
    assert not Path("never").exists()

    flowpaint("kuwahara", "b.png", "-o", "by-command.png", "--detail-map=a.jpg")
    assert np.array_equal(load("mapped.png"), load("by-command.png"))
    flowpaint(IDENTITY, INPUTS, "-o", "by-command")
    assert int(outcomes["inputs"].value()) == len(names_in(here / "by-command")) >= 12
    for name in names_in(here / "by-command"):
        assert np.array_equal(
            stored(here / "by-gimp" / name), stored(here / "by-command" / name)
        ), name


def test_the_plug_in_starts_where_the_command_cannot(prefix, here):
    """As from an archive, on a machine without libvips."""
    shutil.copytree(prefix / "lib", here / "bare/lib")
    plug_in = here / "bare" / PLUG_INS / "flowpaint/flowpaint"
    assert b"libvips.so" not in plug_in.read_bytes()
    command = plug_in.with_name("flowpaint-command")
    command.write_bytes(
        (prefix / "bin/flowpaint").read_bytes().replace(b"libvips.so", b"libgone.so")
    )
    command.chmod(0o755)

    outcomes = Gimp(here / "bare", here / "home").run_cases({"only": batch(["a.jpg"], "out")})
    assert "libvips" in outcomes["only"].error()


def test_the_manuals_example_of_the_procedure(flowpaint, here):
    Path("holiday").mkdir()
    shutil.copy("a.jpg", "holiday")
    example = examples("command.md", section="Inside GIMP")[GIMP_3]
    if GIMP_3:
        assert "gimp-console" in example
    assert flowpaint.shell(example, here).returncode == 0
    assert names_in(here / "scripted") == ["a.jpg"]
