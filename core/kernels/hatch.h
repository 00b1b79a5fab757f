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

/* A vector of pixels that is being hatched. */
typedef struct {
    int x;
    vpair at;
    vfloat darkness; /* in layers */
    vfloat form, width, paper;
} FpHatching;

/* One set of strokes, as those pixels see it. The strokes lie in rows two spacings wide, and each
 * strays within its row. */
typedef struct {
    vfloat u, v;   /* in strokes and in rows */
    vfloat demand; /* from 0, where none is drawn, to 1, where all are; they taper as it runs out */
    vuint hash;    /* of the nearest stroke */
} FpHatchSet;

FP_INLINE float fp_layer_angle(const FpHatchArgs *args, int layer)
{
    return args->angle + args->cross_angle * (layer == 0   ? 0.0f
                                              : layer == 1 ? 1.0f
                                              : layer == 2 ? 0.4f
                                                           : -0.45f);
}

/* A layer is two interleaved sets. To follow the form, each set takes its nearest direction, and
 * its strokes end before that changes. */
FP_INLINE void fp_turn_set(FpHatchSet *strokes, const FpHatchArgs *args, const FpHatching *pixels,
                           int follows_form, int layer, int set)
{
    vfloat turn = v_splat(fp_layer_angle(args, layer));

    strokes->demand = v_clamp(pixels->darkness - (float)layer, 0.0f, 1.0f);
    if (follows_form) {
        FpPatternDirection direction = fp_pattern_direction(pixels->form, set);
        strokes->demand = v_min(strokes->demand, 5.0f * direction.fit);
        turn += direction.angle;
    }
    vpair at = v_rotated(pixels->at, v_direction(turn));
    strokes->u = at.x * (1.0f / args->length);
    strokes->v = at.y * (0.5f / args->spacing) + 0.5f * (float)set;
}

FP_INLINE void fp_find_stroke(FpHatchSet *strokes, const FpHatchArgs *args, unsigned seed)
{
    strokes->v += args->looseness * 0.3f * v_sine(0.31f * strokes->u + 0.043f * strokes->v);
    vfloat row = v_floor(strokes->v);
    strokes->u += v_random(v_hash(row, v_splat(0.0f), seed), 0);
    strokes->hash = v_hash(row, v_floor(strokes->u), seed + 1);
}

FP_INLINE vfloat v_stroke_ink(const FpHatchSet *strokes, const FpHatchArgs *args, vfloat width)
{
    vfloat v = strokes->v, row = v_floor(v), demand = strokes->demand,
           t = 2.0f * (strokes->u - v_floor(strokes->u)) - 1.0f;
    vuint hash = strokes->hash;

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

FP_INLINE void fp_hatch_layer(FpHatching *pixels, int count, const FpHatchArgs *args,
                              int follows_form, int layer)
{
    unsigned seed = (unsigned)args->seed * 16 + 4 * (unsigned)layer;
    FpHatchSet sets[2 * FP_SPAN];

    for (int k = 0; k < count; k++) {
        fp_turn_set(&sets[2 * k], args, &pixels[k], follows_form, layer, 0);
        fp_turn_set(&sets[2 * k + 1], args, &pixels[k], follows_form, layer, 1);
    }
    for (int i = 0; i < 2 * count; i++)
        fp_find_stroke(&sets[i], args, seed + 2 * ((unsigned)i % 2));
    for (int i = 0; i < 2 * count; i++)
        pixels[i / 2].paper *= 1.0f - v_stroke_ink(&sets[i], args, pixels[i / 2].width);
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

FP_INLINE void fp_texture_layer(FpHatching *pixels, const FpIo *io, const FpHatchArgs *args, int y,
                                int layer)
{
    int shifted_x = pixels->x + layer * FP_TEXTURE_SHIFT,
        shifted_y = y + layer * layer * FP_TEXTURE_SHIFT / 3;
    vfloat ink;

    if (args->period_x > 0.0f) {
        ink = v_turned_texture(&io->in[3], args, v_position(shifted_x, shifted_y, 1.0f),
                               io->in[2].data ? &pixels->form : NULL, fp_layer_angle(args, layer));
    } else {
        vpixel mark = v_load4(fp_in(io, 3, shifted_x, shifted_y));
        ink = mark.a - v_luma(mark);
    }
    pixels->paper *=
        1.0f - v_clamp(ink, 0.0f, 1.0f) * v_smoothstep(0.0f, 1.0f, pixels->darkness - (float)layer);
}

FP_INLINE void fp_begin_hatching(FpHatching *pixels, const FpIo *io, const FpHatchArgs *args, int x,
                                 int y)
{
    pixels->x = x;
    pixels->at = v_position(x, y, args->magnification);
    pixels->darkness = (args->white - v_load(fp_in(io, 0, x, y))) *
                       ((float)args->layers / (args->white - args->black));
    pixels->form = io->in[2].data ? v_flow_angle(v_load2(fp_in(io, 2, x, y))) : v_splat(0.0f);
    pixels->paper = v_splat(1.0f);

    /* The hand presses harder in the shadows. */
    vfloat depth = v_clamp(pixels->darkness * (1.0f / (float)args->layers), 0.0f, 1.0f);
    pixels->width = args->width * (0.7f + 1.2f * depth * depth * depth);
}

FP_INLINE void fp_end_hatching(const FpHatching *pixels, const FpIo *io, const FpHatchArgs *args,
                               int y)
{
    vfloat paper = pixels->paper;
    vpair at = pixels->at;

    if (io->in[1].data)
        paper *= 1.0f - (1.0f - v_load(fp_in(io, 1, pixels->x, y))) *
                            fminf(1.15f * args->opacity + 0.1f, 1.0f);
    if (args->grain > 0.0f && v_any(paper < 1.0f)) {
        /* Graphite catches on the paper's tooth, and less so the harder it is pressed. */
        vfloat tooth =
            v_noise(1.3f * at.x + 0.6f * at.y, 1.3f * at.y - 0.6f * at.x, (unsigned)args->seed);
        paper = v_clamp(paper + tooth * (2.5f * args->grain) * (1.0f - paper) * (0.25f + paper),
                        0.0f, 1.0f);
    }
    v_store(fp_out(io, pixels->x, y), paper);
}

/* Layers of strokes, each starting at a darker tone of input 0, times the outlines' tone (input 1,
 * optional). Strokes follow the flow in input 2 if there is one, or come from a texture in input 3:
 * premultiplied, or if it turns one period of its ink, paired.
 */
FP_SPAN_KERNEL(hatch, FpHatchArgs)
{
    FpHatching pixels[FP_SPAN];
    int count = fp_vectors_in(width);

    for (int k = 0; k < count; k++)
        fp_begin_hatching(&pixels[k], io, args, fp_vector_at(x, width, k), y);
    for (int layer = 0; count > 0; layer++) {
        for (int k = count - 1; k >= 0; k--) {
            if (layer < args->layers && v_any(pixels[k].darkness > (float)layer))
                continue;
            fp_end_hatching(&pixels[k], io, args, y);
            if (k < --count)
                pixels[k] = pixels[count];
        }
        if (!io->in[3].data)
            fp_hatch_layer(pixels, count, args, io->in[2].data != NULL, layer);
        for (int k = 0; io->in[3].data && k < count; k++)
            fp_texture_layer(&pixels[k], io, args, y, layer);
    }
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
