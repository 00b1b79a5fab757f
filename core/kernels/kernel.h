/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What every kernel is handed.
 *
 * A kernel `fp_kernel_NAME(io, args, x, y)` computes the FP_LANES pixels from (x, y) rightwards. A
 * pixel's value depends on its position in the grid and on the inputs, never on which other pixels
 * share the call. The engine has extended each input as far as the step declared, so kernels do not
 * check borders. Arguments hold only 4-byte numbers: they are hashed and copied as bytes. */
#pragma once

#include "kernels/lane.h"

#define FP_MAX_INPUTS 4

/* The pixels of a plane that are in memory, with their channels interleaved. */
typedef struct {
    FP_GLOBAL float *data; /* pixel (x, y); NULL for an optional input that is absent */
    int x, y;
    int stride; /* floats from one row to the next */
    int channels;
} FpPlaneView;

typedef struct {
    FpPlaneView out, in[FP_MAX_INPUTS];
    int left, top, right, bottom; /* the first and last pixels of the whole grid */
} FpIo;

#define FP_VIEW_AT(view, at_x, at_y)                                   \
    ((view)->data + (ptrdiff_t)((at_y) - (view)->y) * (view)->stride + \
     (ptrdiff_t)((at_x) - (view)->x) * (view)->channels)

FP_INLINE const FP_GLOBAL float *fp_in(const FpIo *io, int input, int x, int y)
{
    return FP_VIEW_AT(&io->in[input], x, y);
}

FP_INLINE FP_GLOBAL float *fp_out(const FpIo *io, int x, int y)
{
    return FP_VIEW_AT(&io->out, x, y);
}

/* The arguments of a kernel that has none. */
typedef struct {
    int unused;
} FpNoArgs;

/* On the sRGB curve, with straight alpha. */
typedef struct {
    float r, g, b, a;
} FpColor;

FP_INLINE vpixel v_color(FpColor color)
{
    return v_pixel(v_splat(color.r), v_splat(color.g), v_splat(color.b), v_splat(color.a));
}

FP_INLINE vfloat v_luma(vpixel p)
{
    return 0.299f * p.r + 0.587f * p.g + 0.114f * p.b;
}

/* A kernel with long chains of steps that each wait for the last is written for a span: `width`
 * pixels of a row, from one vector to FP_SPAN of them. It takes them through each stage in turn, in
 * short loops whose rounds the processor can overlap. A GPU has its other threads for that. */
#define FP_SPAN (FP_LANES == 1 ? 1 : 4)

FP_INLINE int fp_vectors_in(int width)
{
    return (width + FP_LANES - 1) / FP_LANES;
}

/* Where a span's vector starts. The last may overlap the one before. */
FP_INLINE int fp_vector_at(int x, int width, int vector)
{
    return x + (vector * FP_LANES < width - FP_LANES ? vector * FP_LANES : width - FP_LANES);
}

/* Either macro defines both fp_kernel_NAME(), for one vector, and fp_span_NAME(). */
#define FP_KERNEL_HEAD(name, Args) \
    FP_INLINE void fp_kernel_##name(const FpIo *io, FP_UNUSED const Args *args, int x, int y)
#define FP_SPAN_HEAD(name, Args)                                                            \
    FP_INLINE FP_UNUSED void fp_span_##name(const FpIo *io, const Args *args, int x, int y, \
                                            FP_UNUSED int width)

#define FP_KERNEL(name, Args)                  \
    enum { fp_widest_span_##name = FP_LANES }; \
    FP_KERNEL_HEAD(name, Args);                \
    FP_SPAN_HEAD(name, Args)                   \
    {                                          \
        fp_kernel_##name(io, args, x, y);      \
    }                                          \
    FP_KERNEL_HEAD(name, Args)

#define FP_SPAN_KERNEL(name, Args)                       \
    enum { fp_widest_span_##name = FP_SPAN * FP_LANES }; \
    FP_SPAN_HEAD(name, Args);                            \
    FP_KERNEL_HEAD(name, Args)                           \
    {                                                    \
        fp_span_##name(io, args, x, y, FP_LANES);        \
    }                                                    \
    FP_SPAN_HEAD(name, Args)
