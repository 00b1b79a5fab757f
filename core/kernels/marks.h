/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Brush marks for the smooth parts of a painting. Each cell of a coarse grid holds one. */
#pragma once

#include "kernels/pigment.h"

/* A mark is its colour and opacity; then its centre, in cells from its own cell's corner, and its
 * direction. */
#define FP_MARK_CHANNELS 8
/* In cells. A pixel sees the marks of 4 by 4 cells, so half the length is at most 1.5. */
#define FP_MARK_HALF_LENGTH 1.45f

typedef struct {
    float ratio;     /* pixels of the inputs to a cell */
    float tolerance; /* a mark fades where the colour changes by this much along it or across it */
    float scatter;   /* of their directions */
    int seed;
} FpPlaceMarksArgs;

/* The offset in a plane, from the start of row `top`, of the pixel that holds a position. */
FP_INLINE vint v_pixel_offset(const FpPlaneView *view, int top, vpair at)
{
    return (v_to_int(v_floor(at.x)) - view->x) * view->channels +
           (v_to_int(v_floor(at.y)) - top) * view->stride;
}

/* Places the marks on a picture, along its flow (input 1), but not on a detail map's white (input
 * 2, optional). */
FP_KERNEL(place_marks, FpPlaceMarksArgs)
{
    vfloat column = v_lane_index() + (float)x, row = v_splat((float)y);
    vuint hash = v_hash(column, row, (unsigned)args->seed);
    vpair centre = v_pair(0.5f + v_random(hash, 0), 0.5f + v_random(hash, 1));
    vpair at = v_pair((column + centre.x) * args->ratio, (row + centre.y) * args->ratio);
    int top = (int)floorf((float)y * args->ratio);
    const FP_GLOBAL float *picture = fp_in(io, 0, io->in[0].x, top);

    vpixel colour = v_gather4(picture, v_pixel_offset(&io->in[0], top, at));
    vpixel flow = v_gather4(fp_in(io, 1, io->in[1].x, top), v_pixel_offset(&io->in[1], top, at));
    vpair along = v_rotated(v_tangent(v_pair(flow.r, flow.g)),
                            v_direction(args->scatter * v_random(hash, 2)));

    vfloat change = v_splat(0.0f);
    FP_UNROLL
    for (int end = 0; end < 4; end++) {
        float reach = (end % 2 ? -args->ratio : args->ratio) * (end < 2 ? 1.0f : 0.4f);
        vpair there = end < 2 ? v_pair(at.x + along.x * reach, at.y + along.y * reach)
                              : v_pair(at.x - along.y * reach, at.y + along.x * reach);
        vpixel step = v_sub4(v_gather4(picture, v_pixel_offset(&io->in[0], top, there)), colour);
        change = v_max(change, v_dot3(step, step));
    }
    vfloat opacity = v_smoothstep(2.0f * args->tolerance, args->tolerance, v_sqrt(change));
    if (io->in[2].data)
        opacity *=
            1.0f - v_gather4(fp_in(io, 2, io->in[2].x, top), v_pixel_offset(&io->in[2], top, at)).r;

    float halves[2][FP_LANES][4];
    v_store4(halves[0][0], v_pixel(colour.r, colour.g, colour.b, opacity));
    v_store4(halves[1][0], v_pixel(centre.x, centre.y, along.x, along.y));
    for (int lane = 0; lane < FP_LANES; lane++) {
        q_store(fp_out(io, x + lane, y), q_load(halves[0][lane]));
        q_store(fp_out(io, x + lane, y) + 4, q_load(halves[1][lane]));
    }
}

typedef struct {
    float size; /* pixels to a cell */
    float opacity;
    float tolerance;        /* paint of a colour this far from the mark's shows through */
    float variety;          /* of the marks' colours */
    float bristles;         /* the depth of the streaks along a mark */
    float light_x, light_y; /* towards the light, times the height of a mark's rim */
    int seed;
} FpLayMarksArgs;

/* Lays one mark on `paint`. `at` is in cells, along the mark and across it. */
FP_INLINE vpixel v_lay_mark(const FpLayMarksArgs *args, vpixel paint, vpixel ground, vpixel colour,
                            vpair along, vpair at, vpair cell)
{
    vuint hash = v_hash(cell.x, cell.y, (unsigned)args->seed + 2);
    vfloat half_width = 0.44f + 0.2f * v_random(hash, 0);
    vfloat t = at.x * (1.0f / FP_MARK_HALF_LENGTH);
    vfloat across = (at.y + 0.4f * v_random(hash, 1) * (t * t - 0.4f)) / half_width;

    /* Each bristle carries its own load, and runs dry sooner or later. */
    vfloat phase = across + 9.0f * v_random(hash, 2);
    vfloat load = 0.3f * v_sine(2.3f * phase + 0.1f * t) + 0.2f * v_sine(0.87f * phase);
    vfloat side = (1.0f - 0.3f * (t * t) * (t * t) - v_abs(across)) * half_width,
           end = (0.84f + 0.2f * load - v_abs(t)) * FP_MARK_HALF_LENGTH;
    vfloat cover = v_clamp(v_min(side, end) * (0.8f * args->size), 0.0f, 1.0f) * colour.a;

    /* Dark paint differs by less, and a mark hides only paint like its own. */
    vfloat depth = 0.4f + 0.6f * v_clamp(1.6f * v_luma(colour), 0.0f, 1.0f);
    vpixel change = v_sub4(colour, ground);
    vfloat distance = v_sqrt(v_dot3(change, change)) / (depth * args->tolerance);
    vpixel mark = v_madd4(ground, change, v_smoothstep(1.6f, 0.7f, distance));

    /* Each load of the brush is a little lighter or darker, and warmer or cooler; less so on skin.
     */
    depth *= 1.0f - 0.4f * v_skin(colour);
    vfloat facing = along.x * args->light_y - along.y * args->light_x;
    vfloat rim = v_smoothstep(0.16f, 0.0f, side) * v_select(across > 0.0f, facing, -facing);
    vfloat value = depth * (args->variety * v_random(hash, 3) + args->bristles * load + rim),
           warmth = depth * 0.35f * args->variety *
                    v_random(v_hash(cell.x, cell.y, (unsigned)args->seed + 3), 0);
    mark = v_add4(mark, v_pixel(value + warmth, value, value - warmth, value));
    return v_mix4(paint, mark, cover * v_smoothstep(3.5f, 1.5f, distance));
}

/* One of the four columns of cells that each lane sees. */
typedef struct {
    vfloat index;
    FpOffsets offsets;
} FpMarkColumn;

/* A mark as the lanes see it. */
typedef struct {
    int row, column;
    vpair along, at;
    vint near;
} FpSeenMark;

/* Neighbours in the grid are far apart in turn, so that no direction lies on top. */
FP_INLINE FpSeenMark fp_see_mark(const FpIo *io, const FpMarkColumn *columns, vpair at, int top,
                                 int turn)
{
    int order = turn * 7 & 15, row = top + (((order >> 2) - top) & 3);
    const FpMarkColumn *column = &columns[order & 3];
    vpixel place = v_unzip4(v_fetch4_at(fp_in(io, 1, io->in[1].x, row) + 4, &column->offsets));
    vpair along = v_pair(place.b, place.a);
    vpair own =
        v_rotated(v_pair(at.x - column->index - place.r, at.y - (float)row - place.g), along);
    FpSeenMark mark = {row, order & 3, along, own,
                       (v_abs(own.y) < 0.66f) & (own.x * own.x + own.y * own.y < 2.25f)};
    return mark;
}

/* Lays the marks (input 1) on a painting, in an order that is the same for every pixel. */
FP_KERNEL(lay_marks, FpLayMarksArgs)
{
    vpixel ground = v_load4(fp_in(io, 0, x, y)), paint = ground;
    vpair at = v_position(x, y, args->size);
    vfloat left = v_floor(at.x - 1.5f);
    int top = (int)floorf(((float)y + 0.5f) * (1.0f / args->size) - 1.5f);
    FpMarkColumn columns[4];

    FP_UNROLL
    for (int i = 0; i < 4; i++) {
        columns[i].index = left + v_to_float((i * 3 - v_to_int(left)) & 3);
        v_set_offsets(&columns[i].offsets,
                      (v_to_int(columns[i].index) - io->in[1].x) * FP_MARK_CHANNELS);
    }
    for (int turn = 0; turn < 16; turn += FP_BATCH) {
        FpSeenMark marks[FP_BATCH];
        int count = 0, near[FP_BATCH];

        for (int i = 0; i < FP_BATCH; i++)
            marks[i] = fp_see_mark(io, columns, at, top, turn + i);
        /* Listed without a branch, which would be guessed wrong as often as right. */
        for (int i = 0; i < FP_BATCH; i++) {
            near[count] = i;
            count += v_any(marks[i].near);
        }
        for (int i = 0; i < count; i++) {
            const FpSeenMark *mark = &marks[near[i]];
            const FpMarkColumn *column = &columns[mark->column];
            vpixel colour =
                v_unzip4(v_fetch4_at(fp_in(io, 1, io->in[1].x, mark->row), &column->offsets));
            colour.a = v_where(mark->near, colour.a);
            paint = v_lay_mark(args, paint, ground, colour, mark->along, mark->at,
                               v_pair(column->index, v_splat((float)mark->row)));
        }
    }
    v_store4(fp_out(io, x, y), v_opaque(v_mix4(ground, paint, v_splat(args->opacity))));
}
