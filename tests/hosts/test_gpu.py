# SPDX-License-Identifier: GPL-3.0-or-later
"""The real CUDA runtime, linked into a host, where it finds no GPU. tests/gpu emulates one."""

import subprocess

import pytest

from stills import gegl_path, plain_environment

PAINT = ["-o", "out.png", "--", "checkerboard", "crop", "width=40", "height=30"]


@pytest.fixture
def gegl(prefix, tmp_path):
    """Runs GEGL with every GPU hidden. Returns what was printed, and the picture."""

    def run(*arguments, **variables):
        env = plain_environment(tmp_path) | {"GEGL_PATH": gegl_path(prefix)}
        # Given a tolerance, babl chooses among its routines by timing them, and last bits vary.
        env |= {"CUDA_VISIBLE_DEVICES": "-1", "BABL_TOLERANCE": "0.0", **variables}
        done = subprocess.run(
            ["gegl", *arguments], cwd=tmp_path, env=env, capture_output=True, text=True, check=True
        )
        return done.stderr, (tmp_path / "out.png").read_bytes()

    return run


@pytest.fixture(autouse=True)
def built_with_cuda(build):
    if not (build / "gpu/cuda/kernels.o").exists():
        pytest.skip("this build has no CUDA")


def test_the_driver_is_sought_only_for_a_run_that_may_use_it(gegl):
    def seeks_driver(*operations, device):
        return (
            "libcuda.so" in gegl(*PAINT, *operations, LD_DEBUG="libs", FLOWPAINT_DEVICE=device)[0]
        )

    assert not seeks_driver(device="auto")
    assert not seeks_driver("flowpaint:kuwahara", device="cpu")
    assert seeks_driver("flowpaint:kuwahara", device="auto")


def test_absence_gives_the_same_picture_in_silence(gegl):
    said, automatic = gegl(*PAINT, "flowpaint:kuwahara", FLOWPAINT_DEVICE="auto")
    assert "GPU" not in said
    assert automatic == gegl(*PAINT, "flowpaint:kuwahara", FLOWPAINT_DEVICE="cpu")[1]
    assert automatic != gegl(*PAINT)[1]
