# SPDX-License-Identifier: GPL-3.0-or-later
"""The back ends inside real hosts: CUDA where it finds no GPU, and OpenCL on PoCL."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from stills import gegl_path, plain_environment

PAINT = ["-o", "out.png", "--", "checkerboard", "crop", "width=40", "height=30"]


@pytest.fixture
def gegl(prefix, tmp_path):
    """Runs GEGL with every GPU hidden. Returns what was printed, and the picture."""

    def run(*arguments, **variables):
        env = plain_environment(tmp_path) | {"GEGL_PATH": gegl_path(prefix)}
        # Given a tolerance, babl chooses among its routines by timing them, and last bits vary.
        env |= {"CUDA_VISIBLE_DEVICES": "-1", "OCL_ICD_VENDORS": "pocl.icd"}
        env |= {"BABL_TOLERANCE": "0.0", **variables}
        (tmp_path / "out.png").unlink(missing_ok=True)
        done = subprocess.run(
            ["gegl", *arguments], cwd=tmp_path, env=env, capture_output=True, text=True, check=True
        )
        return done.stderr, (tmp_path / "out.png").read_bytes()

    return run


@pytest.fixture
def built_with_cuda(build):
    if not (build / "gpu/cuda/kernels.o").exists():
        pytest.skip("this build has no CUDA")


@pytest.mark.usefixtures("built_with_cuda")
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


@pytest.fixture
def paint(prefix, build, tmp_path):
    """Runs the command on two photos. Returns what was printed, and the pictures."""
    if not (build / "gpu/opencl/source.c").exists():
        pytest.skip("this build has no OpenCL")
    if not Path("/etc/OpenCL/vendors/pocl.icd").exists():
        pytest.skip("PoCL is not installed")
    names = ["a.png", "b.png"]
    for seed, name in enumerate(names):
        pixels = np.random.default_rng(seed).integers(0, 256, (30, 40, 3), dtype=np.uint8)
        Image.fromarray(pixels).save(tmp_path / name)

    def run(device, **variables):
        env = plain_environment(tmp_path) | {"FLOWPAINT_DEVICE": device, **variables}
        env |= {"OCL_ICD_VENDORS": "pocl.icd", "POCL_WORK_GROUP_SPECIALIZATION": "0"}
        recipe = "kuwahara shape=generalized radius=2"
        command = [prefix / "bin/flowpaint", recipe, *names, "-o", f"{device}/"]
        done = subprocess.run(
            command, cwd=tmp_path, env=env, capture_output=True, text=True, check=True
        )
        pictures = [np.asarray(Image.open(tmp_path / device / name), int) for name in names]
        return done.stderr, np.array(pictures)

    return run


def test_opencl_gives_the_processors_pictures(paint, tmp_path):
    said, pictures = paint("opencl:0")
    assert "GPU" not in said
    assert list(tmp_path.glob(".cache/flowpaint/opencl/*/sectors"))
    assert np.abs(pictures - paint("cpu")[1]).max() <= 1


def test_a_failed_build_gives_the_processors_pictures_and_says_why_once(paint):
    said, pictures = paint("opencl", POCL_EXTRA_BUILD_FLAGS="-Dvpixel=void")
    assert said.count("using the CPU instead of the GPU. OpenCL could not compile") == 1, said
    assert np.array_equal(pictures, paint("cpu")[1])


def test_no_opencl_driver_is_started_without_a_card(paint):
    if any(any(Path("/dev").glob(node)) for node in ["dri/renderD*", "nvidiactl", "dxg"]):
        pytest.skip("this machine has a card")
    said = paint("auto", LD_DEBUG="libs")[0]
    assert "libglib" in said
    assert "libpocl" not in said
