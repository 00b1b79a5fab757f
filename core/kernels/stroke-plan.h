/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Planning brush strokes (Hertzmann 1998). A layer of strokes is a plane on a coarse grid, with one
 * stroke to a cell. Its place in the cell and its turn to be painted are hashes of the cell, so a
 * stroke is the same whichever tile asks for it. */
#pragma once

#include "kernels/pigment.h"
#include "kernels/prominence.h"
#include "kernels/streamline.h"

/* A stroke's channels. Lengths are in working pixels. Its spine is two parabolas that leave the
 * centre in opposite directions: a point `u` along lies `bend * u * u` aside. */
enum {
    FP_STROKE_X,
    FP_STROKE_Y,
    FP_STROKE_EXTENT_X, /* how far from the centre it may touch a pixel */
    FP_STROKE_EXTENT_Y,
    FP_STROKE_HEADING_X,
    FP_STROKE_HEADING_Y,
    FP_STROKE_AHEAD, /* the lengths of its halves */
    FP_STROKE_BEHIND,
    FP_STROKE_BEND_AHEAD,
    FP_STROKE_BEND_BEHIND,
    FP_STROKE_RADIUS,
    FP_STROKE_RANK, /* from 1 to FP_STROKE_RANKS, and the higher lies on top; 0 for no stroke */
    FP_STROKE_COLOR,
    FP_STROKE_SEED = FP_STROKE_COLOR + 3, /* of its bristles and its hue */
    FP_STROKE_CHANNELS
};

#define FP_STROKE_RANKS 1024
#define FP_STROKE_SPREAD 0.25f /* the share by which sizes differ from the mean, at most */
#define FP_STROKE_MAX_BEND                                                \
    0.5f /* how far aside an end may lie, as a share of the half's length \
          */
#define FP_BEND_STEPS 3
#define FP_LENGTH_STEPS 6

typedef struct {
    float unit;           /* the size of the inputs' pixels */
    float cell;           /* the side of one */
    float radius, length; /* half the width and half the length of the mean stroke */
    float tolerance;      /* the unlikeness of colours at which a stroke stops */
    float scatter;        /* the range of its angle to the flow, in turns */
    float accents; /* how far a stroke that stands out from its flanks is painted late; 0 to 1 */
    FpMargin margin;
    int seed;
} FpPlanStrokesArgs;

/* An input as seen from the pixel in the middle of each lane's cell, whose side is in its pixels.
 */
FP_INLINE FpSampler fp_cell_sampler(const FpIo *io, int input, int channels, float cell, int x,
                                    int y)
{
    float first = floorf(((float)x + 0.5f) * cell);
    FpSampler sampler =
        fp_sampler(io, input, channels, (int)first, (int)floorf(((float)y + 0.5f) * cell));
    sampler.lane = (v_floor((v_lane_index() + ((float)x + 0.5f)) * cell) - first) * (float)channels;
    return sampler;
}

FP_INLINE vpair v_flow_at(const FpSampler *flow, vpair at)
{
    FpPoint point;
    fp_locate(&point, flow, at);
    return v_sample2(flow, &point);
}

/* The point that lies `along` and `aside` from `from`. */
FP_INLINE vpair v_beside(vpair from, vpair heading, vfloat along, vfloat aside)
{
    return v_advance(v_advance(from, heading, along), v_pair(-heading.y, heading.x), aside);
}

/* The bend of the parabola that ends where the streamline does. */
FP_INLINE vfloat v_stroke_bend(const FpSampler *flow, vpair from, vpair heading, vfloat length)
{
    vfloat step = length * (1.0f / FP_BEND_STEPS);
    vpair at = from, now = heading;

    for (int i = 0; i < FP_BEND_STEPS; i++) {
        now = v_tangent_near(v_flow_at(flow, v_advance(at, now, 0.5f * step)), now);
        at = v_advance(at, now, step);
    }
    vfloat aside = v_rotated(v_pair(at.x - from.x, at.y - from.y), heading).y;
    return v_clamp(1.15f * aside / length, -FP_STROKE_MAX_BEND, FP_STROKE_MAX_BEND) / length;
}

/* From 1 where a stroke of one colour may pass over another, to 0 where it may not. */
FP_INLINE vfloat v_passable(vfloat tolerance, vpixel own, vpixel other)
{
    return v_smoothstep(1.3f, 0.7f, v_unlikeness(own, other) / tolerance);
}

/* Fills in a stroke, four channels to a part. It starts `from` the samplers' own pixels, and until
 * it is stored its lengths are in those pixels. */
FP_INLINE void fp_trace_stroke(vpixel *parts, const FpPlanStrokesArgs *args,
                               const FpSampler *colours, const FpSampler *flow, vpair from,
                               vpair centre, vuint shape, vfloat seed)
{
    float unit = args->unit;
    vfloat radius = args->radius / unit * (1.0f + 2.0f * FP_STROKE_SPREAD * v_random(shape, 0));
    vfloat full = args->length / unit * (1.0f + 2.0f * FP_STROKE_SPREAD * v_random(shape, 1));
    vpair tangent = v_tangent(v_flow_at(flow, from));
    vpair heading = v_rotated(tangent, v_direction(v_random(shape, 2) * args->scatter));
    vpixel own = v_colour_at(colours, from), sum = own;
    vfloat tolerance = args->tolerance * (1.0f - 0.5f * v_skin(own));
    vfloat total = v_splat(1.0f), room = v_splat(0.0f), darker = room, length[2], bend[2];

    for (int end = 0; end < 2; end++) {
        float sign = end ? -1.0f : 1.0f;
        vfloat going = v_splat(1.0f), steps = v_splat(0.5f);

        bend[end] =
            sign * v_stroke_bend(flow, from, v_pair(sign * tangent.x, sign * tangent.y), full);
        for (int i = 1; i <= FP_LENGTH_STEPS; i++) {
            vfloat u = full * (sign * (float)i / FP_LENGTH_STEPS);
            vpixel met = v_colour_at(colours, v_beside(from, heading, u, bend[end] * u * u));
            going *= v_passable(tolerance, own, met);
            steps += going;
            sum = v_madd4(sum, met, going);
            total += going;
        }
        length[end] = full * v_min(steps * (1.0f / FP_LENGTH_STEPS), v_splat(1.0f));
        vpixel flank = v_colour_at(colours, v_beside(from, heading, v_splat(0.0f), sign * radius));
        room += v_passable(tolerance, own, flank);
        darker += v_luma(flank) - v_luma(own);
    }
    radius = v_min(radius * (0.6f + 0.2f * room), full) * unit;
    for (int end = 0; end < 2; end++) {
        length[end] = v_max(length[end] * unit, radius);
        bend[end] *= 1.0f / unit;
    }

    /* Accents go on last, and dark ones last of all, or their neighbours would bury them. */
    vfloat accent = args->accents * v_min(v_max(4.0f * darker, -1.5f * darker), v_splat(1.0f));
    vfloat rank = 1.0f + v_floor((accent + seed * (1.0f / 65536)) * (0.5f * FP_STROKE_RANKS));

    vfloat along = v_max(length[0], length[1]) + 1.0f;
    vfloat aside = v_max(v_abs(bend[0]), v_abs(bend[1])) * along * along + radius + 1.0f;
    vpair slant = v_pair(v_abs(heading.x), v_abs(heading.y));
    parts[0] = v_pixel(centre.x, centre.y, slant.x * along + slant.y * aside,
                       slant.y * along + slant.x * aside);
    parts[1] = v_pixel(heading.x, heading.y, length[0], length[1]);
    parts[2] = v_pixel(bend[0], bend[1], radius, rank);
    /* Accents also get back the contrast that averaging has cost them. */
    parts[3] = v_mix4(v_scale4(sum, 1.0f / total), v_grey(v_where(darker < 0.0f, v_splat(1.0f))),
                      v_min(v_abs(darker) * (0.6f + 0.6f * args->accents), v_splat(0.3f)));
    parts[3].a = seed;
}

/* One stroke for each cell, in the colours of input 0 and along the flow of input 1. Input 2, if
 * there is one, is paired, and gives the chance that a cell has a stroke at all. */
FP_KERNEL(plan_strokes, FpPlanStrokesArgs)
{
    float unit = args->unit, cell = args->cell / unit;
    FpSampler colours = fp_cell_sampler(io, 0, 4, cell, x, y),
              flow = fp_cell_sampler(io, 1, 2, cell, x, y);
    vfloat column = v_lane_index() + (float)x, row = v_splat((float)y);
    vuint place = v_hash(column, row, (unsigned)args->seed),
          shape = v_hash(column, row, (unsigned)args->seed + 1);
    vpair from = v_pair(v_random(place, 0) * cell, v_random(place, 1) * cell);
    vpair centre = v_pair((v_floor((column + 0.5f) * cell) + 0.5f + from.x) * unit,
                          (v_floor((row + 0.5f) * cell) + 0.5f + from.y) * unit);
    vfloat seed = v_to_float((vint)(place >> 16));
    vint wanted = seed >= 0.0f;

    if (io->in[2].data) {
        FpSampler chance = fp_cell_sampler(io, 2, 2, cell, x, y);
        FpPoint point;
        fp_locate(&point, &chance, from);
        wanted &= v_sample1(&chance, &point) > 0.5f + 0.9f * v_random(shape, 3);
    }
    if (args->margin.width > 0.0f)
        wanted &= v_inset(&args->margin, centre) > 1.0f + 0.8f * v_random(shape, 1);

    vpixel parts[FP_STROKE_CHANNELS / 4];
    FP_UNROLL
    for (int i = 0; i < FP_STROKE_CHANNELS / 4; i++)
        parts[i] = v_grey(v_splat(0.0f));
    if (v_any(wanted))
        fp_trace_stroke(parts, args, &colours, &flow, from, centre, shape, seed);

    for (int i = 0; i < FP_STROKE_CHANNELS / 4; i++) {
        float lanes[FP_LANES][4];
        v_store4(lanes[0], v_select4(wanted, parts[i], v_grey(v_splat(0.0f))));
        for (int lane = 0; lane < FP_LANES; lane++)
            q_store(fp_out(io, x + lane, y) + 4 * i, q_load(lanes[lane]));
    }
}
