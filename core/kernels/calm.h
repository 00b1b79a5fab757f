/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeping grain from steering the strokes. */
#pragma once

#include "kernels/noise.h"

typedef struct {
    float grain, coarse_grain; /* the lengths of the flows that grain alone could give */
    FpDriftArgs drift;         /* its strength is a share of `grain` */
} FpCalmArgs;

FP_INLINE vfloat v_flow_length(vpair flow)
{
    return v_sqrt(flow.x * flow.x + flow.y * flow.y + 1e-30f);
}

/* The direction to take where the picture has no fine structure: that of a coarse flow (input 0)
 * where it is stronger than grain, and failing that a function of the position alone. */
FP_KERNEL(broad_flow, FpCalmArgs)
{
    vpair flow = v_load2(fp_in(io, 0, x, y)), drift = v_drift(&args->drift, x, y);
    vfloat length = v_flow_length(flow);
    vfloat share = v_smoothstep(args->coarse_grain, 6.0f * args->coarse_grain, length) / length;

    v_store2(fp_out(io, x, y), v_pair((flow.x * share + drift.x) * (0.5f * args->grain),
                                      (flow.y * share + drift.y) * (0.5f * args->grain)));
}

/* Replaces a flow or a tensor that is no stronger than grain with the broad flow (input 1). */
FP_KERNEL(calm, FpCalmArgs)
{
    vpixel tensor = v_grey(v_splat(0.0f));
    vpair broad = v_load2(fp_in(io, 1, x, y)), flow;

    if (io->out.channels == 2) {
        flow = v_load2(fp_in(io, 0, x, y));
    } else {
        tensor = v_load4(fp_in(io, 0, x, y));
        flow = v_pair(tensor.r, tensor.g);
    }
    vfloat own = v_smoothstep(0.5f * args->grain, 2.0f * args->grain, v_flow_length(flow));
    flow = v_pair(v_mix(broad.x, flow.x, own), v_mix(broad.y, flow.y, own));
    if (io->out.channels == 2)
        v_store2(fp_out(io, x, y), flow);
    else
        v_store4(fp_out(io, x, y),
                 v_pixel(flow.x, flow.y, v_mix(v_flow_length(broad), tensor.b, own), tensor.a));
}
