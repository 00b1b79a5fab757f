# SPDX-License-Identifier: GPL-3.0-or-later
"""Clips through the command: their pixels, colours, geometry, times and sound."""

import struct
from fractions import Fraction

import numpy as np
import pytest

import clips
from clips import EACH_BY_ITSELF, LOSSLESS, UNCHANGED, Painter
from stills import cut_out, levels_apart, photo, still

COLOURS = np.array([[200, 40, 40], [40, 180, 60], [50, 60, 200], [20, 20, 20], [235, 235, 235]])
WEIGHTS = {"bt709": (0.2126, 0.0722), "smpte170m": (0.299, 0.114), "bt2020nc": (0.2627, 0.0593)}
PATCH = 16


@pytest.fixture
def painter(prefix, tmp_path):
    return Painter(prefix, tmp_path)


@pytest.mark.parametrize(
    ("name", "width", "height"),
    [("out.mkv", 1080, 18), ("out.mp4", 67, 45), ("out.mov", 1, 1), ("out.webm", 33, 70)],
)
def test_each_frame_equals_the_still(painter, tmp_path, name, width, height):
    picture = photo(width, height)
    frames = np.array([picture, picture[::-1], picture // 2 | np.uint8([0, 0, 0, 255])])
    clip = clips.write(tmp_path / "in.mkv", frames[..., :3])
    results = clips.read(painter.paint("xdog", clip, name, *LOSSLESS, *EACH_BY_ITSELF), frames)
    for result, frame in zip(results, frames, strict=True):
        assert levels_apart(result, still(frame, "xdog")) <= 1


def test_transparency_is_kept_or_laid_on_white(painter, tmp_path):
    frames = np.array([cut_out(photo(64, 48), 0)] * 2)
    clip = clips.write(tmp_path / "in.mov", frames, "-c:v qtrle")
    expected = still(frames[0], "kuwahara")
    kept = clips.read(painter.paint("kuwahara", clip, "out.mkv", *LOSSLESS), frames)
    assert levels_apart(kept[1], expected) <= 1

    painter.paint(UNCHANGED, clip, "out.webm")
    back = clips.read(painter.paint(UNCHANGED, "out.webm", "back.mov", *LOSSLESS), frames)
    assert np.abs(back - frames)[..., 3].mean() < 1

    flat = painter.paint("kuwahara", clip, "out.mp4", *LOSSLESS, notice="laid on white")
    on_white = 255 + (expected - 255) * expected[..., 3:] / 255
    assert np.abs(clips.read(flat, frames)[1, ..., :3] - on_white[..., :3]).max() <= 1


@pytest.mark.parametrize(("size", "codec"), [((64, 48), "h264"), ((67, 45), "vp9")])
def test_default_output_suits_browsers(painter, tmp_path, size, codec):
    frames = np.array([photo(*size)[..., :3]] * 2)
    result = painter.paint(UNCHANGED, clips.write(tmp_path / "in.mkv", frames), "out.mp4")
    (stream,) = clips.streams(result)
    assert (stream["codec_name"], stream["pix_fmt"]) == (codec, "yuv420p")
    assert (stream["width"], stream["height"]) == size
    assert result.read_bytes().index(b"moov") < result.read_bytes().index(b"mdat")
    assert np.abs(clips.read(result, frames) - frames).mean() < 8


def test_quality_sets_the_size(painter, tmp_path):
    clip = clips.synthesize(tmp_path / "in.mp4", size="160x120")
    low = painter.paint(UNCHANGED, clip, "low.mp4", "--quality", "20")
    assert low.stat().st_size < 0.7 * painter.paint(UNCHANGED, clip, "usual.mp4").stat().st_size


def to_yuv(colours, matrix, full_range=False, depth=8):
    """Colours from 0 to 1 as codes, by the equations of ITU-T H.273."""
    red, blue = WEIGHTS[matrix]
    luma = colours @ [red, 1 - red - blue, blue]
    cb, cr = (colours[:, 2] - luma) / (2 - 2 * blue), (colours[:, 0] - luma) / (2 - 2 * red)
    black, white, swing = (0, 255, 255) if full_range else (16, 235, 224)
    codes = [black + (white - black) * luma, 128 + swing * cb, 128 + swing * cr]
    return np.array(codes).T * 2 ** (depth - 8)


def write_patches(path, codes, tags="range=unknown", depth=8):
    planes = np.rint(codes.T).repeat(PATCH, axis=1)[:, None].repeat(PATCH, axis=1)
    data = planes.astype("u1" if depth == 8 else "<u2").tobytes()
    pixel_format = "yuv444p" if depth == 8 else "yuv444p10le"
    size = (PATCH * len(codes), PATCH)
    return clips.write_raw(path, data * 2, size, pixel_format, f"-c:v ffv1 -vf setparams={tags}")


def read_patches(path, pixel_format="yuv444p", kind="u1"):
    codes = np.frombuffer(clips.read_raw(path, pixel_format), kind).reshape(2, 3, PATCH, -1)
    return codes[0, :, PATCH // 2, PATCH // 2 :: PATCH].T.astype(float)


@pytest.mark.parametrize(
    ("matrix", "levels"), [("bt709", "tv"), ("smpte170m", "pc"), ("bt2020nc", "tv")]
)
def test_matrix_and_range(painter, tmp_path, matrix, levels):
    tags = f"colorspace={matrix}:range={levels}:color_primaries=smpte432:color_trc=bt709"
    clip = write_patches(tmp_path / "in.mkv", to_yuv(COLOURS / 255, matrix, levels == "pc"), tags)
    in_rgb = painter.paint(UNCHANGED, clip, "out.mkv", *LOSSLESS)
    assert np.abs(read_patches(in_rgb, "gbrp")[:, [2, 0, 1]] - COLOURS).max() <= 1

    result = painter.paint(UNCHANGED, clip, "out.mp4")
    (stream,) = clips.streams(result)
    named = [stream[f"color_{key}"] for key in ("space", "range", "primaries", "transfer")]
    assert named == [matrix, "tv", "smpte432", "bt709"]
    assert np.abs(read_patches(result) - to_yuv(COLOURS / 255, matrix)).max() <= 2


def test_large_frames_without_a_matrix_are_bt709(painter, tmp_path):
    colours = np.tile(COLOURS, (16, 1))
    clip = write_patches(tmp_path / "in.mkv", to_yuv(colours / 255, "bt709"))
    in_rgb = painter.paint(UNCHANGED, clip, "out.mkv", *LOSSLESS)
    assert np.abs(read_patches(in_rgb, "gbrp")[:, [2, 0, 1]] - colours).max() <= 1
    result = painter.paint(UNCHANGED, clip, "out.mp4")
    assert np.abs(read_patches(result) - read_patches(clip)).max() <= 2


def test_ten_bits_stay_ten_bits(painter, tmp_path):
    ramp = np.tile(np.arange(1024, dtype="<u2"), 3 * 16)
    clip = clips.write_raw(tmp_path / "in.mkv", ramp.tobytes(), (1024, 16), "gbrp10le", "-c:v ffv1")
    result = painter.paint(UNCHANGED, clip, "out.mkv", *LOSSLESS)
    assert clips.streams(result)[0]["pix_fmt"] == "gbrp10le"
    assert clips.read_raw(result, "gbrp10le") == ramp.tobytes()

    for name in ("out.mp4", "out.mov"):
        result = painter.paint(UNCHANGED, clip, name)
        assert clips.streams(result)[0]["pix_fmt"] == "yuv420p10le"
        luma = np.frombuffer(clips.read_raw(result, "yuv420p10le"), "<u2")[:1024]
        assert len(set(luma)) > 500 and np.abs(luma - (64 + ramp[:1024] * (876 / 1023))).max() < 8


# Black, 18% grey and diffuse white as ITU-R BT.2408 places them, and a highlight.
@pytest.mark.parametrize(
    ("transfer", "signals"),
    [("arib-std-b67", [0, 0.38, 0.75, 0.95]), ("smpte2084", [0, 0.38, 0.58, 0.72])],
)
def test_hdr_is_mapped_to_standard_range(painter, tmp_path, transfer, signals):
    codes = to_yuv(np.outer(signals, [1, 1, 1]), "bt2020nc", depth=10)
    tags = f"colorspace=bt2020nc:range=tv:color_primaries=bt2020:color_trc={transfer}"
    clip = write_patches(tmp_path / "in.mkv", codes, tags, depth=10)
    result = painter.paint(UNCHANGED, clip, "out.mp4", notice="HDR")
    (stream,) = clips.streams(result)
    assert {stream[f"color_{key}"] for key in ("space", "primaries", "transfer")} == {"bt709"}
    patches = read_patches(result, "yuv444p10le", "<u2")
    black, grey, white, highlight = (patches[:, 0] - 64) / 876
    assert abs(black) < 0.01 and 0.4 < grey < 0.47 and 0.85 < white < highlight - 0.03 < 0.98
    assert np.abs(patches[:, 1:] - 512).max() <= 4


def test_rotation_and_pixel_aspect(painter, tmp_path):
    frames = np.array([photo(64, 48)[..., :3]] * 2)
    clip = clips.write(tmp_path / "in.mov", frames, "-vf setsar=4/3 -c:v png")
    # No option sets the track's matrix in both ffmpeg 5 and 7.
    data = bytearray(clip.read_bytes())
    struct.pack_into(">5i", data, data.rindex(b"tkhd") + 44, 0, -1 << 16, 0, 1 << 16, 0)
    clip.write_bytes(data)
    result = painter.paint(UNCHANGED, "in.mov", "out.mp4", *LOSSLESS)
    (stream,) = clips.streams(result)
    assert (stream["width"], stream["height"], stream["sample_aspect_ratio"]) == (48, 64, "3:4")
    assert "side_data_list" not in stream
    upright = np.rot90(frames, axes=(1, 2))
    assert (clips.read(result, upright) == upright).all()


def test_variable_frame_rate(painter, tmp_path):
    uneven = "-vf settb=1/90000,setpts=N*3003+N*N*997 -fps_mode passthrough -enc_time_base 1:90000"
    clip = clips.synthesize(tmp_path / "in.mp4", uneven, seconds=1)
    times = clips.frame_times(clip)
    assert len(set(np.diff(times))) == 24
    assert clips.frame_times(painter.paint("kuwahara", clip, "out.mp4")) == times
    in_milliseconds = clips.frame_times(painter.paint("kuwahara", clip, "out.mkv"))
    assert np.abs(np.subtract(in_milliseconds, times)).max() <= Fraction(1, 2000)
    assert "variable frame rate" in painter.refuse("kuwahara", clip, "out.avi")


def test_constant_frame_rate(painter, tmp_path):
    clip = clips.synthesize(tmp_path / "in.mp4", "-r 30000/1001")
    (source,) = clips.streams(clip)
    for name in ("out.mp4", "out.avi", "out.y4m"):
        (stream,) = clips.probe(
            painter.paint("kuwahara", clip, name), "-show_streams", "-count_frames"
        )["streams"]
        assert stream["r_frame_rate"] == stream["avg_frame_rate"] == "30000/1001"
        assert stream["nb_read_frames"] == source["nb_frames"]


def test_a_tape_keeps_its_rate_and_shape(painter, tmp_path):
    clip = clips.synthesize(tmp_path / "in.dv", "-aspect 16:9", "720x576", 0.08)
    picture = clips.streams(painter.paint(UNCHANGED, clip, "out.mp4"))[0]
    assert (picture["avg_frame_rate"], picture["display_aspect_ratio"]) == ("25/1", "16:9")


def sound_after_picture(path):
    """The seconds from the flash to the beep."""

    def first_time(source, key, limit):
        report = clips.probe(source.format(path), "-f", "lavfi", "-show_frames", protocol="")
        return next(float(f["pts_time"]) for f in report["frames"] if float(f["tags"][key]) > limit)

    flash = first_time("movie={},signalstats", "lavfi.signalstats.YAVG", 128)
    loudness = "amovie={},asetnsamples=64,astats=metadata=1:reset=1:measure_perchannel=none"
    return first_time(loudness, "lavfi.astats.Overall.Peak_level", -12) - flash


@pytest.mark.parametrize(
    ("source", "options", "name", "codec"),
    [
        ("in.mp4", "-c:a aac", "out.mp4", "aac"),
        ("in.mov", "-c:a pcm_s16le", "out.mp4", "aac"),
        ("in.mp4", "-c:a aac", "out.webm", "opus"),
        ("in.mts", "-c:a ac3 -ac 6 -flags +ildct -mpegts_m2ts_mode 1", "out.mkv", "ac3"),
    ],
)
def test_sound_stays_in_step(painter, tmp_path, source, options, name, codec):
    """The picture starts later than the sound, and a transport stream's clock starts anywhere."""
    flash = "color=black:s=64x48:d=1,negate=enable='gte(t,0.4)',setpts=PTS+0.2/TB[out0]"
    beep = "aevalsrc='gte(t,0.6)*sin(6000*t)':s=48000:d=1.2[out1]"
    words = f"-f lavfi -i {flash};{beep} -fps_mode passthrough -c:v libx264 {options}".split()
    clips.ffmpeg(*words, tmp_path / source)
    result = painter.paint(UNCHANGED, source, name)

    picture, sound = clips.streams(result)
    assert sound["codec_name"] == codec and picture["field_order"] == "progressive"
    assert len(clips.frame_times(result)) == 25
    # ffmpeg itself puts Opus 7 ms early in WebM.
    assert abs(sound_after_picture(result) - sound_after_picture(tmp_path / source)) < 0.01
    if f"-c:a {codec}" in options:
        packets = ["-map", "0:a", "-c", "copy", "-f", "data", "-"]
        assert clips.ffmpeg("-i", result, *packets) == clips.ffmpeg(
            "-i", tmp_path / source, *packets
        )


def test_other_tracks_and_metadata(painter, tmp_path):
    (tmp_path / "words.srt").write_text("1\n00:00:00,100 --> 00:00:00,300\nHello\n")
    inputs = f"-f lavfi -i sine=d=0.4 -i {tmp_path}/words.srt -map 0 -map 1 -map 1 -map 2"
    tags = (
        "-metadata title=Holiday -metadata location=+48.8577+002.2950/ -metadata:s:a:1 language=deu"
    )
    clip = clips.synthesize(tmp_path / "in.mp4", f"{inputs} {tags} -c:s mov_text")

    report = clips.probe(painter.paint(UNCHANGED, clip, "out.mkv"), "-show_streams", "-show_format")
    assert [s["codec_name"] for s in report["streams"]] == ["h264", "aac", "aac", "subrip"]
    assert report["streams"][2]["tags"]["language"] == "deu"
    assert report["format"]["tags"]["title"] == "Holiday" and "48.8577" in str(report)
    stripped = painter.paint(UNCHANGED, clip, "out.mp4", "--strip")
    assert "48.8577" not in str(clips.probe(stripped, "-show_streams", "-show_format"))
    painter.paint(UNCHANGED, clip, "out.y4m", notice="left out: 3")


def test_an_iphones_tags_stay(painter, tmp_path):
    key, place = "com.apple.quicktime.location.ISO6709", "+48.8577+002.2950/"
    options = f"-movflags use_metadata_tags -metadata {key}={place}"
    clip = clips.synthesize(tmp_path / "in.mov", options)
    result = painter.paint(UNCHANGED, clip, "out.mp4")
    assert clips.probe(result, "-show_format")["format"]["tags"][key] == place
    assert result.read_bytes().index(b"moov") < result.read_bytes().index(b"mdat")
    assert b"48.8577" not in painter.paint(UNCHANGED, clip, "bare.mov", "--strip").read_bytes()
