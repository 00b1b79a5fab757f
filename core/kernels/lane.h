/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The types that kernels are written against. FP_LANES, set by the build, is the number of pixels
 * that one call of a kernel handles: 1 for the scalar build and for GPUs, else 4, 8 or 16.
 *
 *   vfloat, vint   one value a lane, with C's operators
 *   vpair, vpixel  two or four of them: a direction, a colour
 *   qfloat         the four channels of a single pixel
 *
 * Comparisons give masks for v_select(), v_any(), & and |. Kernels are also compiled as C++
 * and as OpenCL C, so they use no compound literals, and mark each pointer into a plane FP_GLOBAL.
 *
 * v_fetch4() loads pixels zipped: with their channels not yet sorted into r, g, b and a. Zipped
 * pixels can be added, and weighted by the functions named _zipped, so a kernel may call v_unzip4()
 * once on its sum. v_gather4() loads four consecutive floats at each lane's own offset. Other loads
 * and stores of four floats must be at a multiple of four in their plane, which CUDA moves in one
 * piece.
 *
 * Four plain v_load()s of a row also give zipped pixels, for half the work, but with the lanes in
 * another order. v_deal() puts a vfloat's lanes in that order. */
#pragma once

#ifdef __OPENCL_C_VERSION__
#define FP_GLOBAL __global
#else
#include <math.h>
#include <stddef.h>
#include <string.h>
#define FP_GLOBAL
#endif

#ifndef FP_LANES
#define FP_LANES 1
#endif

#ifdef __CUDACC__
#define FP_INLINE static __device__ __forceinline__
#define FP_UNROLL _Pragma("unroll")
#elif defined(__OPENCL_C_VERSION__)
/* With always_inline, Mesa 25.0's Rusticl miscompiles a loop that passes structures by value. */
#define FP_INLINE static inline
#define FP_UNROLL /* OpenCL 1.2 has no such hint */
#else
#define FP_INLINE static inline __attribute__((always_inline))
#define FP_UNROLL _Pragma("GCC unroll 8")
#endif
#define FP_UNUSED __attribute__((unused))

/* A loop whose reads depend on long calculations runs in batches: it works out this many steps'
 * addresses, and then reads. Short loops keep their values in registers, and the processor finds
 * independent work in them. A GPU has its other threads for that. */
#define FP_BATCH (FP_LANES == 1 ? 1 : 8)

#if FP_LANES == 1
typedef float vfloat;
typedef int vint;
typedef unsigned vuint;
#else
typedef float vfloat __attribute__((vector_size(4 * FP_LANES)));
typedef int vint __attribute__((vector_size(4 * FP_LANES)));
typedef unsigned vuint __attribute__((vector_size(4 * FP_LANES)));
#endif

typedef struct {
    vfloat x, y;
} vpair;

typedef struct {
    vfloat r, g, b, a;
} vpixel;

#ifdef __OPENCL_C_VERSION__
#include "kernels/lane-opencl.h"
#endif
#if FP_LANES == 1
#include "kernels/lane-scalar.h"
#else
#include "kernels/lane-vector.h"
#endif

#ifdef __CUDACC__
struct qfloat {
    float c[4];
};
FP_INLINE qfloat operator+(qfloat a, qfloat b)
{
    return {{a.c[0] + b.c[0], a.c[1] + b.c[1], a.c[2] + b.c[2], a.c[3] + b.c[3]}};
}
FP_INLINE qfloat operator*(qfloat a, float b)
{
    return {{a.c[0] * b, a.c[1] * b, a.c[2] * b, a.c[3] * b}};
}
FP_INLINE qfloat operator-(qfloat a, qfloat b)
{
    return a + b * -1.0f;
}

/* nvcc would turn a memcpy() into single bytes. */
FP_INLINE qfloat q_load(const float *from)
{
    vpixel p = v_fetch4(from);
    return {{p.r, p.g, p.b, p.a}};
}

FP_INLINE void q_store(float *to, qfloat q)
{
    v_store4(to, {q.c[0], q.c[1], q.c[2], q.c[3]});
}
#elif !defined(__OPENCL_C_VERSION__)
typedef float qfloat __attribute__((vector_size(16)));

FP_INLINE qfloat q_load(const float *from)
{
    qfloat q;
    memcpy(&q, from, sizeof q);
    return q;
}

FP_INLINE void q_store(float *to, qfloat q)
{
    memcpy(to, &q, sizeof q);
}
#endif

#ifndef __OPENCL_C_VERSION__
FP_INLINE qfloat q_zero(void)
{
    qfloat q;
    memset(&q, 0, sizeof q);
    return q;
}

FP_INLINE vpixel v_gather4(const float *base, vint offset)
{
    FpOffsets offsets;
    v_set_offsets(&offsets, offset);
    return v_unzip4(v_fetch4_at(base, &offsets));
}
#endif

#define v_load4(from) v_unzip4(v_fetch4(from))
#define v_load4_spaced(from, spacing) v_unzip4(v_fetch4_spaced(from, spacing))

FP_INLINE int fp_offset_of(const FpOffsets *offsets, int lane)
{
    return ((const int *)offsets)[lane];
}

FP_INLINE vpair v_pair(vfloat x, vfloat y)
{
    vpair p = {x, y};
    return p;
}

FP_INLINE vpixel v_pixel(vfloat r, vfloat g, vfloat b, vfloat a)
{
    vpixel p = {r, g, b, a};
    return p;
}

FP_INLINE vpixel v_grey(vfloat v)
{
    return v_pixel(v, v, v, v);
}
FP_INLINE vpixel v_opaque(vpixel p)
{
    return v_pixel(p.r, p.g, p.b, v_splat(1.0f));
}
FP_INLINE vpixel v_add4(vpixel p, vpixel q)
{
    return v_pixel(p.r + q.r, p.g + q.g, p.b + q.b, p.a + q.a);
}
FP_INLINE vpixel v_sub4(vpixel p, vpixel q)
{
    return v_pixel(p.r - q.r, p.g - q.g, p.b - q.b, p.a - q.a);
}
FP_INLINE vpixel v_scale4(vpixel p, vfloat k)
{
    return v_pixel(p.r * k, p.g * k, p.b * k, p.a * k);
}

/* sum + p * k */
FP_INLINE vpixel v_madd4(vpixel sum, vpixel p, vfloat k)
{
    return v_add4(sum, v_scale4(p, k));
}
FP_INLINE vpixel v_mix4(vpixel p, vpixel q, vfloat t)
{
    return v_madd4(p, v_sub4(q, p), t);
}
FP_INLINE vfloat v_dot3(vpixel p, vpixel q)
{
    return p.r * q.r + p.g * q.g + p.b * q.b;
}

FP_INLINE vpixel v_madd_zipped(vpixel sum, vpixel p, vfloat k)
{
    vpixel each = v_zip_copies(k);
    return v_pixel(sum.r + p.r * each.r, sum.g + p.g * each.g, sum.b + p.b * each.b,
                   sum.a + p.a * each.a);
}

FP_INLINE vpixel v_mix_zipped(vpixel p, vpixel q, vfloat t)
{
    return v_madd_zipped(p, v_sub4(q, p), t);
}

FP_INLINE vpixel v_select4(vint mask, vpixel yes, vpixel no)
{
    return v_pixel(v_select(mask, yes.r, no.r), v_select(mask, yes.g, no.g),
                   v_select(mask, yes.b, no.b), v_select(mask, yes.a, no.a));
}

#include "kernels/lane-math.h"
