/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The lane type of the vector builds: FP_LANES neighbours in a row. Include lane.h instead. */
#pragma once

typedef float vfloat_unaligned __attribute__((vector_size(4 * FP_LANES), aligned(4)));

#include "kernels/lane-isa.h"

#define FP_GROUPS (FP_LANES / 4)

FP_INLINE vfloat v_splat(float value)
{
    return value - (vfloat){0};
}
FP_INLINE vfloat v_load(const float *from)
{
    return *(const vfloat_unaligned *)from;
}
FP_INLINE void v_store(float *to, vfloat v)
{
    *(vfloat_unaligned *)to = v;
}
FP_INLINE vint v_to_int(vfloat v)
{
    return __builtin_convertvector(v, vint);
}
FP_INLINE vfloat v_to_float(vint v)
{
    return __builtin_convertvector(v, vfloat);
}
FP_INLINE vint v_bits(vfloat v)
{
    return (vint)v;
}
FP_INLINE vfloat v_from_bits(vint bits)
{
    return (vfloat)bits;
}

FP_INLINE vfloat v_lane_index(void)
{
    static const float index[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return v_load(index);
}

FP_INLINE vfloat v_select(vint mask, vfloat yes, vfloat no)
{
#if FP_LANES == 8
    return _mm256_blendv_ps(no, yes, (vfloat)mask);
#else
    return (vfloat)((mask & (vint)yes) | (~mask & (vint)no));
#endif
}

/* `v` where the mask holds, else 0. */
FP_INLINE vfloat v_where(vint mask, vfloat v)
{
    return (vfloat)(mask & (vint)v);
}

/* Four floats from `from`, and from every `spacing` floats further on. */
FP_INLINE vfloat v_join_spaced(const float *from, int spacing)
{
    const float *groups[FP_GROUPS];
    FP_UNROLL
    for (int i = 0; i < FP_GROUPS; i++)
        groups[i] = from + i * spacing;
    return v_join(groups);
}

/* Four floats from the offset of lane `lane`, and of every fourth lane after it. */
FP_INLINE vfloat v_join_offsets(const float *base, const int *offsets, int lane)
{
    const float *groups[FP_GROUPS];
    FP_UNROLL
    for (int i = 0; i < FP_GROUPS; i++)
        groups[i] = base + offsets[lane + 4 * i];
    return v_join(groups);
}

/* Pixels that are `spacing` floats apart. */
FP_INLINE vpixel v_fetch4_spaced(const float *from, int spacing)
{
    return (vpixel){v_join_spaced(from, 4 * spacing), v_join_spaced(from + spacing, 4 * spacing),
                    v_join_spaced(from + 2 * spacing, 4 * spacing),
                    v_join_spaced(from + 3 * spacing, 4 * spacing)};
}

FP_INLINE vpixel v_fetch4(const float *from)
{
    return v_fetch4_spaced(from, 4);
}

FP_INLINE vpixel v_unzip4(vpixel zipped)
{
    vfloat rb0 = v_evens(zipped.r, zipped.g), rb1 = v_evens(zipped.b, zipped.a);
    vfloat ga0 = v_odds(zipped.r, zipped.g), ga1 = v_odds(zipped.b, zipped.a);
    return (vpixel){v_evens(rb0, rb1), v_evens(ga0, ga1), v_odds(rb0, rb1), v_odds(ga0, ga1)};
}

typedef union {
    vint vector;
    int lanes[FP_LANES];
} FpOffsets;

FP_INLINE void v_set_offsets(FpOffsets *offsets, vint offset)
{
    offsets->vector = offset;
    /* Through memory: extracting each lane would keep the shuffle units busy. */
    __asm__("" : "+m"(*offsets));
}

/* One plain load a lane: much quicker than four gather instructions. */
FP_INLINE vpixel v_fetch4_at(const float *base, const FpOffsets *offsets)
{
    return (vpixel){
        v_join_offsets(base, offsets->lanes, 0), v_join_offsets(base, offsets->lanes, 1),
        v_join_offsets(base, offsets->lanes, 2), v_join_offsets(base, offsets->lanes, 3)};
}

FP_INLINE vfloat v_deal(vfloat v)
{
#if FP_LANES == 16
    return _mm512_permutexvar_ps(
        _mm512_setr_epi32(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15), v);
#elif FP_LANES == 8
    return _mm256_permutevar8x32_ps(v, _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7));
#else
    return v;
#endif
}

FP_INLINE vpixel v_zip_copies(vfloat v)
{
    return (vpixel){V_SPREAD(v, 0), V_SPREAD(v, 1), V_SPREAD(v, 2), V_SPREAD(v, 3)};
}

FP_INLINE void v_store4(float *to, vpixel p)
{
    vfloat rb0 = v_zip_low(p.r, p.b), rb1 = v_zip_high(p.r, p.b);
    vfloat ga0 = v_zip_low(p.g, p.a), ga1 = v_zip_high(p.g, p.a);
    v_split(to, 16, v_zip_low(rb0, ga0));
    v_split(to + 4, 16, v_zip_high(rb0, ga0));
    v_split(to + 8, 16, v_zip_low(rb1, ga1));
    v_split(to + 12, 16, v_zip_high(rb1, ga1));
}

FP_INLINE vpair v_load2(const float *from)
{
    vfloat low = v_join_spaced(from, 8), high = v_join_spaced(from + 4, 8);
    return (vpair){v_evens(low, high), v_odds(low, high)};
}

FP_INLINE void v_store2(float *to, vpair p)
{
    v_split(to, 8, v_zip_low(p.x, p.y));
    v_split(to + 4, 8, v_zip_high(p.x, p.y));
}
