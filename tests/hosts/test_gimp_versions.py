# SPDX-License-Identifier: GPL-3.0-or-later
"""The procedures give in GIMP 3 what they give in 2.10.

No system has both. In 2.10 this saves its results in the build folder, and tools/test-gimp-3 puts
them beside the checkout in Debian 13.
"""

import numpy as np
import pytest

import xcf
from harness import BUILD, GIMP_3, ROOT, psnr
from scenes import flat, guided, own_procedure, paint, photo, play, stored
from tables import FILTERS

RESULTS = (ROOT.parent if GIMP_3 else BUILD) / "gimp-2.10-results"
PHOTO = photo()
RAMP = np.broadcast_to(np.linspace(0, 1, PHOTO.shape[1])[:, None], (*PHOTO.shape[:2], 1))
EIGHT_BITS = flat(PHOTO, "uint8")
WITH_MAP = xcf.Picture(
    [xcf.Layer(stored(PHOTO, "uint8")), xcf.Layer(stored(PHOTO[::-1], "uint8"), (30, -9))]
)
MAP = "(nth-layer image 1)"
SCENES = {name: (EIGHT_BITS, own_procedure("RUN-NONINTERACTIVE", name=name)) for name in FILTERS}
SCENES |= {
    "chain": (EIGHT_BITS, paint("coherence iterations=2 xdog preset=pastel")),
    "linear": (flat(PHOTO**2.2, "uint16", linear=True), paint("cartoon")),
    "grey": (flat(PHOTO[..., 1:2], "uint8"), paint("oil-paint")),
    "selection": (flat(PHOTO, selection=stored(RAMP)), paint("hatching")),
    "maps": (WITH_MAP, guided("oil-paint", detail=MAP, flow=MAP)),
}


@pytest.fixture(scope="module")
def results(gimp):
    if GIMP_3 and not RESULTS.exists():
        pytest.skip("there are no results from GIMP 2.10")
    return play(gimp, SCENES)


@pytest.mark.parametrize("name", SCENES)
def test_same_in_both(results, name):
    values, file = results[name].values(), RESULTS / f"{name}.npy"
    assert results[name].touched
    if GIMP_3:
        # The two systems' compilers round differently, and thresholds amplify the last bit.
        assert psnr(values, np.load(file)) > 40
    else:
        RESULTS.mkdir(exist_ok=True)
        np.save(file, values)
