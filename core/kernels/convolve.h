/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Linear filters along one axis. They treat all channels alike, so they run over a row's floats as
 * they lie in memory. */
#pragma once

#include "kernels/kernel.h"

FP_KERNEL(copy, FpNoArgs)
{
    for (int i = 0; i < io->out.channels * FP_LANES; i += FP_LANES)
        v_store(fp_out(io, x, y) + i, v_load(fp_in(io, 0, x, y) + i));
}

#define FP_MAX_BLUR_RADIUS 96

typedef struct {
    int vertical, radius;
    float weight[FP_MAX_BLUR_RADIUS + 1]; /* from the centre outwards */
} FpBlurArgs;

/* Blurs up to four vectors of consecutive floats. */
FP_INLINE void fp_blur_floats(const FP_GLOBAL float *centre, ptrdiff_t step, FP_GLOBAL float *to,
                              const FpBlurArgs *args, int vectors)
{
    vfloat sum[4];

    FP_UNROLL
    for (int c = 0; c < vectors; c++)
        sum[c] = v_load(centre + c * FP_LANES) * args->weight[0];
    for (int i = 1; i <= args->radius; i++) {
        const FP_GLOBAL float *before = centre - i * step, *after = centre + i * step;
        FP_UNROLL
        for (int c = 0; c < vectors; c++)
            sum[c] +=
                (v_load(before + c * FP_LANES) + v_load(after + c * FP_LANES)) * args->weight[i];
    }
    FP_UNROLL
    for (int c = 0; c < vectors; c++)
        v_store(to + c * FP_LANES, sum[c]);
}

/* A symmetric filter on any number of channels. */
FP_SPAN_KERNEL(blur, FpBlurArgs)
{
    const FP_GLOBAL float *from = fp_in(io, 0, x, y);
    FP_GLOBAL float *to = fp_out(io, x, y);
    ptrdiff_t step = args->vertical ? io->in[0].stride : io->out.channels;
    int floats = width * io->out.channels, done = 0;

    for (; done + 4 * FP_LANES <= floats; done += 4 * FP_LANES)
        fp_blur_floats(from + done, step, to + done, args, 4);
    for (int k = done / FP_LANES; k < fp_vectors_in(floats); k++) {
        int at = fp_vector_at(0, floats, k);
        fp_blur_floats(from + at, step, to + at, args, 1);
    }
}

typedef struct {
    int vertical, singles, blocks, block;
} FpSumArgs;

/* The sum of a run of four-channel pixels that starts here: `singles` from input 0, then `blocks`
 * ready-made sums of `block` pixels each from input 1. Unlike a running sum, it carries no rounding
 * from afar. */
FP_KERNEL(sum, FpSumArgs)
{
    vfloat sum[4];

    FP_UNROLL
    for (int c = 0; c < 4; c++)
        sum[c] = v_splat(0.0f);
    for (int input = 0; input < (args->blocks ? 2 : 1); input++) {
        ptrdiff_t step = args->vertical ? io->in[input].stride : 4;
        const FP_GLOBAL float *from = fp_in(io, input, x, y) + (input ? args->singles * step : 0);
        for (int i = input ? args->blocks : args->singles; i > 0; i--) {
            FP_UNROLL
            for (int c = 0; c < 4; c++)
                sum[c] += v_load(from + c * FP_LANES);
            from += input ? args->block * step : step;
        }
    }
    FP_UNROLL
    for (int c = 0; c < 4; c++)
        v_store(fp_out(io, x, y) + c * FP_LANES, sum[c]);
}
