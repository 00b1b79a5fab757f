# SPDX-License-Identifier: GPL-3.0-or-later
"""The plug-in on every kind of drawable and selection, with maps, and on bad input."""

import numpy as np
import pytest
from PIL import ImageCms

import xcf
from command_harness import to_linear, to_perceptual
from harness import GIMP_3, only_gimp_3, psnr
from scenes import flat, guided, paint, photo, play, stored, unit
from xcf import Layer, Picture

PHOTO = photo()
HEIGHT, WIDTH, _ = PHOTO.shape
GREY = PHOTO[..., 1:2]
FLIPPED = PHOTO[::-1]
STEP = 1 / 255
RAMP = np.broadcast_to(np.linspace(-0.5, 1.5, WIDTH).clip(0, 1)[:, None], GREY.shape)
PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
# Swapping the red and blue primaries makes a profile that any conversion would betray.
PROFILE = PROFILE.replace(b"rXYZ", b"tXYZ").replace(b"bXYZ", b"rXYZ").replace(b"tXYZ", b"bXYZ")
PRECISIONS = [(dtype, linear) for dtype in xcf.PRECISIONS for linear in (False, True)]
K = "kuwahara"
INK = "xdog background=transparent"
PAINT = paint(K)
SECOND = "(nth-layer image 1)"
LOCK = "(gimp-item-set-lock-content {} TRUE)"
CLEAN = "(gimp-image-clean-all image)"


def layers(*specifications, **options):
    return Picture([Layer(stored(values), *rest) for values, *rest in specifications], **options)


def precision_scenes():
    """Each precision, and floats on the sRGB curve that hold just what that precision kept."""
    for dtype, linear in PRECISIONS:
        picture = flat(to_linear(PHOTO) if linear else PHOTO, dtype, linear=linear)
        kept = unit(picture.layers[0].pixels)
        yield (dtype, linear), (picture, PAINT)
        yield (dtype, linear, "exact"), (flat(to_perceptual(kept) if linear else kept), PAINT)


def map_scenes():
    patch, spread = np.ones((60, 100, 3)), np.zeros_like(PHOTO)
    spread[30:90, 150:250] = 1
    beyond = np.pad(spread, ((9, 40), (300, 7), (0, 0)))
    for key, maps in {
        "map": layers((PHOTO,), (spread,)),
        "small map": layers((PHOTO, (-20, 5)), (patch, (130, 35))),
        "large map": layers((PHOTO,), (beyond, (-300, -9))),
        "distant map": layers((PHOTO,), (patch, (5000, 0))),
        "grey map": layers((PHOTO,), (np.dstack([RAMP] * 3),)),
    }.items():
        yield key, (maps, guided(K, detail=SECOND))
    channel = flat(PHOTO, channels=[stored(RAMP)])
    yield "channel map", (channel, guided(K, detail="(channel-of image)"))


ONE = flat(PHOTO)
TWO = layers((PHOTO, (0, 0), "top"), (FLIPPED, (7, -3), "bottom"))
MASKED = Picture([Layer(stored(PHOTO), mask=stored(GREY))], channels=[stored(GREY)])
REMOVE = f"(let ((gone {SECOND})) (gimp-image-remove-layer image gone) {CLEAN} {{}})"
REFUSALS = {
    "unknown filter": (ONE, paint("kuwahra"), ["kuwahra", "kuwahara"]),
    "unknown setting": (ONE, paint("kuwahara radios=3"), ["radios", "radius"]),
    "out of range": (ONE, paint("kuwahara radius=-5"), ["radius", "-5"]),
    "empty recipe": (ONE, paint(""), ["filter"]),
    "unknown option": (ONE, guided(K, options="layer=all"), ["no option “layer”", "layers"]),
    "bad option": (ONE, guided(K, options="output=file"), ["file", "new-layer"]),
    "no drawable": (ONE, paint(K, -1), ["argument 2" if GIMP_3 else "no layer"]),
    "indexed": (
        flat(PHOTO, "uint8"),
        f'(gimp-image-convert-indexed image 0 0 16 0 0 "") {CLEAN} {PAINT}',
        ["indexed"],
    ),
    "group": (ONE, f"(set! layer (group-of image layer)) {CLEAN} {PAINT}", ["layer group"]),
    "locked": (TWO, LOCK.format("layer") + CLEAN + PAINT, ["top", "locked"]),
    "in a locked group": (
        ONE,
        LOCK.format("(group-of image layer)") + CLEAN + PAINT,
        ["group", "locked"],
    ),
    "mask of a locked layer": (
        MASKED,
        LOCK.format("layer") + CLEAN + paint(K, "(mask-of layer)"),
        ["locked"],
    ),
    "one of all is locked": (
        TWO,
        LOCK.format(SECOND) + CLEAN + guided(K, options="layers=all"),
        ["bottom", "locked"],
    ),
    "not in the image": (ONE, paint(K, "(copy-of layer)"), ["not been added"]),
    "new layer from a mask": (
        MASKED,
        guided(K, "(mask-of layer)", options="output=new-layer"),
        ["mask", "new layer"],
    ),
    "transparent channel": (MASKED, paint(INK, "(channel-of image)"), ["transparent", "channel"]),
    "alpha locked": (
        flat(np.dstack([PHOTO, RAMP])),
        f"(gimp-layer-set-lock-alpha layer TRUE) {CLEAN} {paint(INK)}",
        ["alpha", "locked"],
    ),
    # GIMP itself refuses these two.
    "missing map": (ONE, guided(K, detail=99999), ["Invalid ID" if GIMP_3 else "detail-map"]),
    "deleted map": (
        TWO,
        REMOVE.format(guided(K, flow="gone")),
        ["argument 5" if GIMP_3 else "flow-guide"],
    ),
    "deleted map, repeated": (
        TWO,
        guided(K, detail=SECOND, options="output=new-layer")
        + "(gimp-image-remove-layer image (nth-layer image 0))"
        + REMOVE.format(guided(K).replace("NONINTERACTIVE", "WITH-LAST-VALS")),
        ["detail map", "deleted"],
    ),
}


@pytest.fixture(scope="module")
def results(gimp):
    select = "(gimp-image-select-rectangle image CHANNEL-OP-REPLACE {} {} {} {})"
    beside = layers((PHOTO, (100, 20)), size=(600, 200))
    floating = "(set! layer (float-selection image layer))"
    scenes = {
        "plain": (ONE, PAINT),
        "flipped": (flat(FLIPPED), PAINT),
        "grey": (flat(GREY), PAINT),
        "grey with alpha": (flat(np.dstack([GREY, np.full_like(GREY, 0.5)]), "uint16"), PAINT),
        "soft alpha": (flat(np.dstack([PHOTO, RAMP]), "uint8"), PAINT),
        "profile": (flat(PHOTO, profile=PROFILE), PAINT),
        "feathered": (flat(PHOTO, selection=stored(RAMP)), PAINT),
        "selection, offset": (beside, select.format(50, 0, 200, 90) + PAINT),
        "selection elsewhere": (beside, select.format(0, 0, 90, 200) + CLEAN + PAINT),
        "floating": (ONE, select.format(0, 0, WIDTH, HEIGHT) + floating + PAINT),
        "masked layer": (MASKED, PAINT),
        "mask": (MASKED, paint(K, "(mask-of layer)")),
        "channel": (MASKED, paint(K, "(channel-of image)")),
        "chain": (ONE, paint("kuwahara radius=3 kuwahara shape=generalized")),
        "in turn": (ONE, paint("kuwahara radius=3") + paint("kuwahara shape=generalized")),
        "all": (TWO, "(group-of image layer)" + guided(K, options="layers=all")),
        "all but the map": (TWO, guided(K, detail=SECOND, options="layers=all")),
        "new layer": (TWO, LOCK.format(SECOND) + guided(K, SECOND, options="output=new-layer")),
        "all new": (TWO, guided(K, options="layers=all output=new-layer")),
        "ink": (ONE, paint(INK)),
        "ink, had alpha": (flat(np.dstack([PHOTO, np.ones_like(GREY)])), paint(INK)),
        "ink, new layer": (ONE, guided(INK, options="output=new-layer")),
    }
    if GIMP_3:
        scenes["several"] = (TWO, paint(K, f"layer {SECOND} layer"))
        scenes["one of several is a group"] = (
            TWO,
            f"(let ((group (group-of image {SECOND}))) {CLEAN} {paint(K, 'layer group')})",
        )
    scenes |= dict(precision_scenes()) | dict(map_scenes())
    return play(gimp, scenes | {key: case[:2] for key, case in REFUSALS.items()})


@pytest.fixture(scope="module")
def painted(results):
    values = results["plain"].values()
    assert psnr(values, PHOTO) < 40
    return values


def same(a, b, within=1e-5):
    return a.shape == b.shape and np.abs(unit(a) - unit(b)).max() <= within


@pytest.mark.parametrize(("dtype", "linear"), PRECISIONS)
def test_every_precision_gives_the_same_picture(results, dtype, linear):
    picture, exact = results[dtype, linear].picture(), results[dtype, linear, "exact"].values()
    pixels = picture.layers[0].pixels
    assert (pixels.dtype, picture.linear) == (dtype, linear)
    mark = {"uint8": 55, "float16": 65}.get(dtype, 80)
    assert psnr(unit(pixels), to_linear(exact) if linear else exact) > mark


def test_alpha_is_kept(results):
    assert same(results["soft alpha"].values()[..., 3:], stored(RAMP, "uint8"), 0)
    values = results["grey with alpha"].values()
    assert same(values[..., 1:], np.full_like(GREY, 0.5), 1e-4)
    assert same(values[..., :1], results["grey"].values(), STEP)


def test_profile_is_kept_and_work_is_in_its_primaries(results, painted):
    assert results["profile"].picture().profile == PROFILE
    assert same(results["profile"].values(), painted)


def test_feathered_selection_blends(results, painted):
    blend = to_perceptual(to_linear(PHOTO) * (1 - RAMP) + to_linear(painted) * RAMP)
    assert same(results["feathered"].values(), blend, STEP)


def test_selection_on_an_offset_layer(results, painted):
    expected = PHOTO.copy()
    expected[:70, :150] = painted[:70, :150]
    assert same(results["selection, offset"].values(), expected, STEP)


def test_selection_off_the_layer_changes_nothing(results):
    assert same(results["selection elsewhere"].values(), PHOTO)
    assert not results["selection elsewhere"].touched


def test_floating_selection(results, painted):
    assert same(results["floating"].values()[..., :3], painted, STEP)


@pytest.mark.parametrize("which", ["masked layer", "mask", "channel"])
def test_only_the_drawable_asked_for_changes(results, painted, which):
    picture, grey = results[which].picture(), results["grey"].values()
    assert same(picture.layers[0].pixels, painted if which == "masked layer" else PHOTO)
    assert same(picture.layers[0].mask, grey if which == "mask" else GREY, STEP)
    assert same(picture.channels[0], grey if which == "channel" else GREY, STEP)


def test_chain_equals_its_filters_in_turn(results):
    assert psnr(results["chain"].values(), results["in turn"].values()) > 60


def test_all_layers_reaches_into_groups(results, painted):
    _, top, bottom = results["all"].picture().layers
    assert same(top.pixels, painted)
    assert same(bottom.pixels, results["flipped"].values())


def test_all_layers_spares_the_map(results):
    top, bottom = results["all but the map"].picture().layers
    assert not same(top.pixels, PHOTO, STEP)
    assert same(bottom.pixels, FLIPPED)


@only_gimp_3
def test_several_layers_are_each_filtered_once(results, painted):
    top, bottom = results["several"].picture().layers
    assert same(top.pixels, painted)
    assert same(bottom.pixels, results["flipped"].values())
    assert "layer group" in results["one of several is a group"].refusal()


def test_text_layer(gimp):
    font = '(vector-ref (car (gimp-fonts-get-list "")) 0)' if GIMP_3 else '"Sans"'
    unit = "UNIT-PIXEL" if GIMP_3 else "PIXELS"
    text = f"""(set! layer (car (gimp-text-layer-new image "Paint" {font} 60 {unit})))
        (gimp-image-insert-layer image layer 0 0)"""
    scenes = {"plain": (ONE, text), "painted": (ONE, text + paint("flow"))}
    plain, painted = (result.values() for result in play(gimp, scenes, fonts=True).values())
    assert same(painted[..., 3:], plain[..., 3:])
    assert np.abs(painted - plain)[plain[..., 3] == 1].max() > 0.2


def test_new_layer_lies_just_above_its_original(results):
    top, new, bottom = results["new layer"].picture().layers
    assert same(top.pixels, PHOTO) and same(bottom.pixels, FLIPPED)
    assert same(new.pixels, results["flipped"].values())
    assert new.offset == bottom.offset and new.name.startswith("bottom (")


def test_all_layers_to_new_layers(results, painted):
    expected = [painted, PHOTO, results["flipped"].values(), FLIPPED]
    for layer, values in zip(results["all new"].picture().layers, expected, strict=True):
        assert same(layer.pixels, values)


def test_transparent_paper_adds_an_alpha_channel(results):
    expected = results["ink, had alpha"].values()
    assert expected[..., 3].min() < 0.01 and expected[..., 3].max() > 0.9
    inked = expected[..., 3] > 0.01
    for key in ("ink", "ink, new layer"):
        assert same(results[key].values()[..., 3], expected[..., 3], STEP)
        assert same(results[key].values()[inked], expected[inked], STEP)
    assert same(results["ink, new layer"].picture().layers[1].pixels, PHOTO)


def test_map_lies_where_gimp_shows_it(results, painted):
    expected = results["map"].values()
    assert not same(expected[40:80, 160:240], painted[40:80, 160:240], 4 * STEP)
    assert same(expected[:, 300:], painted[:, 300:], STEP)
    assert same(results["small map"].values(), expected, STEP)
    assert same(results["large map"].values(), expected, STEP)
    assert same(results["distant map"].values(), painted, STEP)


def test_channel_serves_as_a_map_like_a_layer_of_the_same_greys(results):
    assert same(results["channel map"].values(), results["grey map"].values(), STEP)


@pytest.mark.parametrize("case", REFUSALS)
def test_bad_input_is_named_and_leaves_no_trace(results, case):
    before, _, words = REFUSALS[case]
    message = results[case].refusal()
    assert all(word in message for word in words), message
    if case != "indexed":
        after = [layer for layer in xcf.read(results[case].file).layers if layer.name != "group"]
        assert len(after) == len(before.layers) - case.startswith("deleted")
        assert np.array_equal(after[0].pixels, before.layers[0].pixels)
