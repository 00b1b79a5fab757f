/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How a medium renders a tone, from 0 for ink to 1 for paper. The patterns are functions of
 * position, so they are sharp at any size. */
#pragma once

#include "kernels/edges.h"
#include "kernels/noise.h"

typedef struct {
    float size;           /* of the pattern, in pixels */
    float magnification;  /* pixels to a grain of the paper */
    float streaks, tooth; /* of dry media */
    float grit;           /* their specks of a pixel or two, within an enlarged tooth */
    int seed;
} FpMediumArgs;

/* Noise whose lattice is turned to `along`, and stretched. */
FP_INLINE vfloat v_fibres(vpair at, float along_x, float along_y, float length, float width,
                          unsigned seed)
{
    return v_noise((along_x * at.x + along_y * at.y) * (1.0f / length),
                   (along_x * at.y - along_y * at.x) * (1.0f / width), seed);
}

#define FP_WASHES 4.0f

/* Washes of diluted ink, one over another. Each dries with a darker rim, crisp in some places and
 * bled in others, and settles unevenly. */
FP_KERNEL(ink_wash, FpMediumArgs)
{
    unsigned seed = (unsigned)args->seed * 8;
    vpair at = v_position(x, y, args->size), fine = v_position(x, y, args->magnification);
    vfloat ink = 1.0f - v_clamp(v_load(fp_in(io, 0, x, y)), 0.0f, 1.0f);
    vfloat slope = v_slope(v_load(fp_in(io, 0, x - 1, y)), v_load(fp_in(io, 0, x + 1, y)),
                           v_load(fp_in(io, 0, x, y - 1)), v_load(fp_in(io, 0, x, y + 1)));
    vfloat pools = v_fibres(at, 0.8f, -0.6f, 16.0f, 9.0f, seed),
           ripples = v_fibres(at, 0.6f, 0.8f, 3.5f, 3.0f, seed + 1),
           grain = v_fibres(fine, 0.92f, 0.39f, 2.0f, 1.6f, seed + 2);

    vfloat depth =
        FP_WASHES * ink + 0.5f +
        (0.5f * pools + 0.2f * ripples + 0.07f * grain) * v_min(8.0f * ink, v_splat(1.0f));
    vfloat wash = v_floor(depth), within = depth - wash;
    vfloat bleed = v_min(0.03f + 1.5f * FP_WASHES * slope + 0.6f * v_smoothstep(0.0f, 0.4f, pools),
                         v_splat(1.0f));
    vfloat laid = v_min(within / bleed, v_splat(1.0f));
    vfloat rim = 0.45f * laid * (1.0f - bleed) * v_smoothstep(0.35f, 0.0f, within);

    ink = v_mix(ink, v_max(wash - 1.0f + laid + rim, v_splat(0.0f)) * (1.0f / FP_WASHES),
                v_splat(0.55f));
    ink = v_min(ink, v_splat(1.0f));
    v_store(fp_out(io, x, y), 1.0f - ink - ink * (1.0f - ink) * (0.3f * grain - 0.3f * pools));
}

/* Graphite or chalk: slanting strokes that catch on the paper's tooth, which fills as the hand
 * presses harder. */
FP_KERNEL(dry_medium, FpMediumArgs)
{
    unsigned seed = (unsigned)args->seed * 8;
    vpair at = v_position(x, y, args->size), fine = v_position(x, y, args->magnification);
    vfloat paper = v_clamp(v_load(fp_in(io, 0, x, y)), 0.0f, 1.0f), ink = 1.0f - paper;

    /* The hand swings from the wrist, so its strokes curve a little. */
    vfloat swing = v_fibres(at, 0.8f, 0.6f, 22.0f, 22.0f, seed);
    at.x += 3.0f * swing;
    vfloat strokes = v_fibres(at, 0.57f, -0.82f, 8.0f, 0.36f, seed + 1) +
                     0.7f * v_fibres(at, 0.71f, -0.71f, 12.0f, 0.8f, seed + 2) +
                     1.2f * ink * v_fibres(at, 0.94f, -0.34f, 7.0f, 0.4f, seed + 3);
    vfloat tooth = v_fibres(fine, 0.92f, 0.39f, 1.5f, 1.1f, seed + 4) +
                   0.5f * v_fibres(fine, 0.6f, -0.8f, 3.3f, 2.3f, seed + 5);
    vfloat unevenness = args->streaks * strokes + args->tooth * tooth;

    if (args->grit > 0.0f)
        unevenness +=
            args->grit * v_fibres(v_position(x, y, 1.0f), 0.8f, -0.6f, 2.4f, 1.5f, seed + 6);
    v_store(fp_out(io, x, y),
            v_clamp(paper - unevenness * paper * ink / (0.15f + 2.0f * paper * ink), 0.0f, 1.0f));
}

/* The share of a pixel, `pixel` periods wide, that lines of this width cover. */
FP_INLINE vfloat v_ruled(vfloat phase, vfloat width, float pixel)
{
    vfloat distance = v_abs(phase - v_floor(phase) - 0.5f);
    return v_clamp((0.5f * width - distance) * (1.0f / pixel) + width, 0.0f, 1.0f);
}

/* An engraver's swelling lines, which ride over the picture's relief (input 1) and are crossed in
 * the shadows. */
FP_KERNEL(engrave, FpMediumArgs)
{
    vpair at = v_position(x, y, args->size);
    vfloat paper = v_clamp(v_load(fp_in(io, 0, x, y)), 0.0f, 1.0f);
    vfloat relief = 5.0f * v_clamp(v_load(fp_in(io, 1, x, y)), 0.0f, 1.0f);
    float pixel = fminf(1.3f / args->size, 1.0f);

    /* The two sets together leave as much paper as the tone asks. */
    vfloat crossed = 0.75f * v_smoothstep(0.65f, 0.0f, paper);
    vfloat first =
        v_ruled(0.34f * at.x + 0.94f * at.y + relief, 1.0f - paper / (1.0f - crossed), pixel);
    vfloat second = v_ruled(0.82f * at.x - 0.57f * at.y - 0.6f * relief, crossed, pixel);
    v_store(fp_out(io, x, y), (1.0f - first) * (1.0f - second));
}

/* A printer's screen of round dots, which merge and then leave round holes. */
FP_KERNEL(halftone, FpMediumArgs)
{
    vpair at = v_position(x, y, args->size * 1.41421356f);
    vfloat paper = v_clamp(v_load(fp_in(io, 0, x, y)), 0.0f, 1.0f);
    vfloat spot = 0.5f + 0.25f * (v_sine(at.x + at.y) + v_sine(at.x - at.y));
    float pixel = fminf(1.6f / args->size, 1.0f);

    /* Most of the spot lies near a half, so the threshold moves slowly there. */
    vfloat tone = 2.0f * paper - 1.0f, threshold = 0.5f + 0.5f * tone * (0.3f + 0.7f * v_abs(tone));
    v_store(fp_out(io, x, y), v_clamp(paper + (threshold - spot) * (1.0f / pixel), 0.0f, 1.0f));
}

typedef struct {
    float gain, depth;
} FpCarveArgs;

/* Adds streaks (input 1) to a response, so that a tone curve cuts its middle tones into gouges. */
FP_KERNEL(carve, FpCarveArgs)
{
    v_store(fp_out(io, x, y), v_load(fp_in(io, 0, x, y)) +
                                  args->depth * v_tanh(args->gain * v_load(fp_in(io, 1, x, y))));
}
