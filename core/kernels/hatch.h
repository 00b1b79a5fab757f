/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Hatching. Strokes are functions of position, so they are sharp at any size and the same in any
 * tile. */
#pragma once

#include "kernels/noise.h"

/* How far apart the layers read a texture of strokes. */
#define FP_TEXTURE_SHIFT 13

typedef struct {
    float magnification; /* pixels to a unit of the lengths below */
    float spacing, length, width;
    float angle, cross_angle; /* in turns */
    float looseness;
    float softness, opacity, grain; /* of the marker */
    float white, black;             /* the tones at which hatching starts and is complete */
    int layers, seed;
    float period_x, period_y; /* of a texture that turns with the layers, in pixels; else 0 */
} FpHatchArgs;

/* The ink of one set of strokes. They lie in rows two spacings wide, and each strays within its
 * row. `demand` runs from 0, where none is drawn, to 1, where all are; a stroke tapers as it runs
 * out. */
FP_INLINE vfloat v_strokes(const FpHatchArgs *args, vpair at, int set, vfloat demand, vfloat width,
                           unsigned seed)
{
    vfloat u = at.x * (1.0f / args->length);
    vfloat v = at.y * (0.5f / args->spacing) + 0.5f * (float)set;
    v += args->looseness * 0.3f * v_sine(0.31f * u + 0.043f * v);

    vfloat row = v_floor(v);
    u += v_random(v_hash(row, v_splat(0.0f), seed), 0);
    vfloat index = v_floor(u), t = 2.0f * (u - index) - 1.0f;
    vuint hash = v_hash(row, index, seed + 1);

    vfloat stray = v_random(hash, 0) * 0.3f + t * (v_random(hash, 1) * 0.42f + t * 0.08f);
    vfloat distance = v_abs(v - row - 0.5f - stray * args->looseness) * (2.0f * args->spacing);
    vfloat pressure = 1.0f + args->looseness * (v_random(hash, 2) * 0.7f - 0.25f * t);
    vfloat ends = v_clamp(
        (1.0f - t * t) * 2.4f - 0.5f * args->looseness * (v_random(hash, 2) + 0.5f), 0.0f, 1.0f);
    vfloat taper =
        v_min(ends, v_clamp((demand - 0.75f * (v_random(hash, 3) + 0.5f)) * 4.0f, 0.0f, 1.0f));

    /* The share of a pixel, or of the marker's soft edge, that the stroke covers. */
    vfloat radius = 0.5f * width * pressure * v_sqrt(taper);
    float blur = 1.1f / args->magnification + args->softness * args->width;
    vfloat cover =
        v_clamp(v_min(radius - distance + 0.5f * blur, 2.0f * radius) * (1.0f / blur), 0.0f, 1.0f);
    vfloat in_row =
        v_clamp((0.5f - v_abs(v - row - 0.5f)) * (2.0f * args->spacing / blur) + 0.5f, 0.0f, 1.0f);
    return cover * in_row * v_min(args->opacity * (0.4f + 0.6f * pressure), v_splat(1.0f));
}

/* One layer: two interleaved sets of strokes. To follow the form, each set takes its nearest
 * direction, and its strokes end before that changes. */
FP_INLINE vfloat v_hatch_layer(const FpHatchArgs *args, vpair at, const vfloat *form, float angle,
                               vfloat demand, vfloat width, unsigned seed)
{
    vfloat paper = v_splat(1.0f);

    FP_UNROLL
    for (int set = 0; set < 2; set++) {
        vfloat turn = v_splat(angle), wanted = demand;
        if (form) {
            FpPatternDirection direction = fp_pattern_direction(*form, set);
            wanted = v_min(demand, 5.0f * direction.fit);
            turn += direction.angle;
        }
        paper *= 1.0f - v_strokes(args, v_rotated(at, v_direction(turn)), set, wanted, width,
                                  seed + 2 * (unsigned)set);
    }
    return paper;
}

/* The ink of a texture that repeats, at a position in pixels. */
FP_INLINE vfloat v_texture_ink(const FpPlaneView *tile, const FpHatchArgs *args, vpair at)
{
    vfloat u = at.x - 0.5f, v = at.y - 0.5f;
    u = v_clamp(u - v_floor(u / args->period_x) * args->period_x, 0.0f, args->period_x);
    v = v_clamp(v - v_floor(v / args->period_y) * args->period_y, 0.0f, args->period_y);

    vfloat left = v_floor(u), top = v_floor(v);
    vpixel corners =
        v_gather4(FP_VIEW_AT(tile, 0, 0), v_to_int(left) * 2 + v_to_int(top) * tile->stride);
    return v_mix(v_mix(corners.r, corners.g, v - top), v_mix(corners.b, corners.a, v - top),
                 u - left);
}

/* The same, turned to a layer's direction. To follow the form, two sets of directions fade into
 * each other. */
FP_INLINE vfloat v_turned_texture(const FpPlaneView *tile, const FpHatchArgs *args, vpair at,
                                  const vfloat *form, float angle)
{
    if (!form)
        return v_texture_ink(tile, args, v_rotated(at, v_direction(v_splat(angle))));

    vfloat ink = v_splat(0.0f);
    for (int set = 0; set < 2; set++) {
        FpPatternDirection direction = fp_pattern_direction(*form, set);
        ink += v_smoothstep(0.3f, 0.7f, direction.fit) *
               v_texture_ink(tile, args, v_rotated(at, v_direction(direction.angle + angle)));
    }
    return ink;
}

/* Layers of strokes, each starting at a darker tone of input 0, times the outlines' tone (input 1,
 * optional). Strokes follow the flow in input 2 if there is one, or come from a texture in input 3:
 * premultiplied, or if it turns one period of its ink, paired.
 */
FP_KERNEL(hatch, FpHatchArgs)
{
    vpair at = v_position(x, y, args->magnification);
    vfloat darkness = (args->white - v_load(fp_in(io, 0, x, y))) *
                      ((float)args->layers / (args->white - args->black));
    vfloat form = io->in[2].data ? v_flow_angle(v_load2(fp_in(io, 2, x, y))) : v_splat(0.0f),
           paper = v_splat(1.0f);

    /* The hand presses harder in the shadows. */
    vfloat depth = v_clamp(darkness * (1.0f / (float)args->layers), 0.0f, 1.0f);
    vfloat width = args->width * (0.7f + 1.2f * depth * depth * depth);

    for (int layer = 0; layer < args->layers && v_any(darkness > (float)layer); layer++) {
        vfloat demand = v_clamp(darkness - (float)layer, 0.0f, 1.0f);
        float angle = args->angle + args->cross_angle * (layer == 0   ? 0.0f
                                                         : layer == 1 ? 1.0f
                                                         : layer == 2 ? 0.4f
                                                                      : -0.45f);
        if (!io->in[3].data) {
            paper *= v_hatch_layer(args, at, io->in[2].data ? &form : NULL, angle, demand, width,
                                   (unsigned)args->seed * 16 + 4 * (unsigned)layer);
            continue;
        }
        int shifted_x = x + layer * FP_TEXTURE_SHIFT,
            shifted_y = y + layer * layer * FP_TEXTURE_SHIFT / 3;
        vfloat ink;
        if (args->period_x > 0.0f) {
            ink = v_turned_texture(&io->in[3], args, v_position(shifted_x, shifted_y, 1.0f),
                                   io->in[2].data ? &form : NULL, angle);
        } else {
            vpixel mark = v_load4(fp_in(io, 3, shifted_x, shifted_y));
            ink = mark.a - v_luma(mark);
        }
        paper *= 1.0f - v_clamp(ink, 0.0f, 1.0f) * v_smoothstep(0.0f, 1.0f, demand);
    }
    if (io->in[1].data)
        paper *=
            1.0f - (1.0f - v_load(fp_in(io, 1, x, y))) * fminf(1.15f * args->opacity + 0.1f, 1.0f);
    if (args->grain > 0.0f && v_any(paper < 1.0f)) {
        /* Graphite catches on the paper's tooth, and less so the harder it is pressed. */
        vfloat tooth =
            v_noise(1.3f * at.x + 0.6f * at.y, 1.3f * at.y - 0.6f * at.x, (unsigned)args->seed);
        paper = v_clamp(paper + tooth * (2.5f * args->grain) * (1.0f - paper) * (0.25f + paper),
                        0.0f, 1.0f);
    }
    v_store(fp_out(io, x, y), paper);
}

typedef struct {
    float magnification, roughness;
    int seed;
} FpPaperArgs;

/* Multiplies a drawing by the grain of paper, or by a premultiplied texture (input 1). */
FP_KERNEL(paper, FpPaperArgs)
{
    vpixel drawing = v_load4(fp_in(io, 0, x, y)), paper;

    if (io->in[1].data) {
        paper = v_load4(fp_in(io, 1, x, y));
        paper = v_add4(paper, v_grey(1.0f - paper.a));
    } else {
        vpair at = v_position(x, y, args->magnification);
        vfloat fibres = v_noise(0.7f * at.x + 0.3f * at.y, 0.7f * at.y - 0.3f * at.x,
                                (unsigned)args->seed + 101) +
                        0.5f * v_noise(0.17f * at.x - 0.13f * at.y, 0.17f * at.y + 0.13f * at.x,
                                       (unsigned)args->seed + 102);
        paper = v_grey(1.0f - args->roughness * 0.12f * (0.75f + fibres));
    }
    v_store4(fp_out(io, x, y),
             v_pixel(drawing.r * paper.r, drawing.g * paper.g, drawing.b * paper.b, drawing.a));
}
