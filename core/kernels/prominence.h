/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where a painter takes up a finer brush: at what stands out from its surroundings. An eye on a
 * smooth cheek does, and one leaf among many does not. */
#pragma once

#include "kernels/pigment.h"

/* How different two colours look. The same difference counts for more in the dark, so that a dim
 * face keeps as much as a bright one. */
FP_INLINE vfloat v_unlikeness(vpixel p, vpixel q)
{
    vpixel difference = v_sub4(p, q);
    return v_sqrt(v_dot3(difference, difference)) / (0.6f + 1.2f * v_abs(v_luma(v_add4(p, q))));
}

typedef struct {
    float on_skin; /* how much more it counts there */
} FpUnlikenessArgs;

/* Of a fine picture (input 0) and a broad one (input 1). */
FP_KERNEL(unlikeness, FpUnlikenessArgs)
{
    vpixel broad = v_load4(fp_in(io, 1, x, y));
    v_store(fp_out(io, x, y), v_unlikeness(v_load4(fp_in(io, 0, x, y)), broad) *
                                  (1.0f + args->on_skin * v_skin(broad)));
}

typedef struct {
    float detail;   /* from 0 to 1, where everything stands out */
    float faint;    /* the contrast that it takes at a detail of 0, on a plain ground */
    float crowding; /* and the share of the surroundings' contrast that it takes besides */
} FpProminenceArgs;

/* From 0 to 1, by the contrast close by (input 0) and all around (input 1). A detail map (input 2,
 * optional) raises the detail towards 1. */
FP_KERNEL(prominence, FpProminenceArgs)
{
    vfloat rest = v_splat(1.0f - args->detail);
    if (io->in[2].data)
        rest *= 1.0f - v_load(fp_in(io, 2, x, y));

    vfloat bar = rest * (args->faint * rest + args->crowding * v_load(fp_in(io, 1, x, y)));
    v_store(fp_out(io, x, y),
            v_smoothstep(0.6f, 1.4f, (v_load(fp_in(io, 0, x, y)) + 2e-3f) / (bar + 1e-3f)));
}
