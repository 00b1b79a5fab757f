/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What OpenCL C 1.2 has in place of the C library and of plain pointers. Include lane.h instead.
 *
 * A function's pointer is to one address space, and kernels load and store both planes and their
 * own arrays. So these are macros, over built-in functions that take either. */
#pragma once

#ifndef NULL
#define NULL 0
#endif

#define ceilf ceil
#define fabsf fabs
#define floorf floor
#define fmaxf fmax
#define fminf fmin
#define sqrtf sqrt

#define v_bits as_int
#define v_from_bits as_float

typedef float4 qfloat;

FP_INLINE vpixel fp_unpack(qfloat q)
{
    vpixel p = {q.x, q.y, q.z, q.w};
    return p;
}

FP_INLINE qfloat fp_pack(vpixel p)
{
    return (float4)(p.r, p.g, p.b, p.a);
}

FP_INLINE vpair fp_unpack2(float2 both)
{
    vpair p = {both.x, both.y};
    return p;
}

FP_INLINE float2 fp_pack2(vpair p)
{
    return (float2)(p.x, p.y);
}

#define q_zero() ((float4)(0.0f))
#define q_load(from) vload4(0, from)
#define q_store(to, q) vstore4(q, 0, to)

#define v_load(from) (*(from))
#define v_store(to, v) (*(to) = (v))
#define v_load2(from) fp_unpack2(vload2(0, from))
#define v_store2(to, p) vstore2(fp_pack2(p), 0, to)
#define v_store4(to, p) q_store(to, fp_pack(p))
#define v_fetch4(from) fp_unpack(q_load(from))
#define v_fetch4_spaced(from, spacing) v_fetch4(from)
#define v_fetch4_at(base, offsets) v_fetch4((base) + *(offsets))
#define v_gather4(base, offset) v_fetch4((base) + (offset))
