/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The lane type of the scalar build and of GPUs: one pixel. Include lane.h instead. */
#pragma once

FP_INLINE vfloat v_splat(float value)
{
    return value;
}
FP_INLINE vfloat v_lane_index(void)
{
    return 0.0f;
}
FP_INLINE vint v_to_int(vfloat v)
{
    return (int)v;
}
FP_INLINE vfloat v_to_float(vint v)
{
    return (float)v;
}

FP_INLINE vfloat v_select(vint mask, vfloat yes, vfloat no)
{
    return mask ? yes : no;
}
FP_INLINE vfloat v_where(vint mask, vfloat v)
{
    return mask ? v : 0.0f;
}
FP_INLINE int v_any(vint mask)
{
    return mask != 0;
}
FP_INLINE vfloat v_min(vfloat a, vfloat b)
{
    return a < b ? a : b;
}
FP_INLINE vfloat v_max(vfloat a, vfloat b)
{
    return a > b ? a : b;
}
FP_INLINE vfloat v_floor(vfloat v)
{
    return floorf(v);
}
FP_INLINE vfloat v_sqrt(vfloat v)
{
    return sqrtf(v);
}

FP_INLINE vfloat v_rsqrt_rough(vfloat v)
{
#ifdef __CUDA_ARCH__
    return rsqrtf(v);
#else
    return 1.0f / sqrtf(v);
#endif
}

FP_INLINE vpixel v_unzip4(vpixel zipped)
{
    return zipped;
}

typedef int FpOffsets;

FP_INLINE void v_set_offsets(FpOffsets *offsets, vint offset)
{
    *offsets = offset;
}

FP_INLINE vfloat v_deal(vfloat v)
{
    return v;
}

FP_INLINE vpixel v_zip_copies(vfloat v)
{
    vpixel p = {v, v, v, v};
    return p;
}

/* lane-opencl.h has the rest in its own way. */
#ifndef __OPENCL_C_VERSION__
FP_INLINE vint v_bits(vfloat v)
{
    vint bits;
    memcpy(&bits, &v, sizeof bits);
    return bits;
}

FP_INLINE vfloat v_from_bits(vint bits)
{
    vfloat v;
    memcpy(&v, &bits, sizeof v);
    return v;
}

FP_INLINE vfloat v_load(const float *from)
{
    return *from;
}

FP_INLINE void v_store(float *to, vfloat v)
{
    *to = v;
}

FP_INLINE vpixel v_fetch4(const float *from)
{
#ifdef __CUDACC__
    if (__isGlobal(from)) {
        float4 whole = *(const float4 *)from;
        return {whole.x, whole.y, whole.z, whole.w};
    }
#endif
    vpixel p = {from[0], from[1], from[2], from[3]};
    return p;
}

FP_INLINE vpixel v_fetch4_spaced(const float *from, int spacing FP_UNUSED)
{
    return v_fetch4(from);
}

FP_INLINE vpixel v_fetch4_at(const float *base, const FpOffsets *offsets)
{
    const float *from = base + *offsets;
#ifdef __CUDACC__
    if ((size_t)from % sizeof(float4) != 0)
        return {from[0], from[1], from[2], from[3]};
#endif
    return v_fetch4(from);
}

FP_INLINE void v_store4(float *to, vpixel p)
{
#ifdef __CUDACC__
    if (__isGlobal(to)) {
        *(float4 *)to = {p.r, p.g, p.b, p.a};
        return;
    }
#endif
    to[0] = p.r;
    to[1] = p.g;
    to[2] = p.b;
    to[3] = p.a;
}

FP_INLINE vpair v_load2(const float *from)
{
    vpair p = {from[0], from[1]};
    return p;
}

FP_INLINE void v_store2(float *to, vpair p)
{
    to[0] = p.x;
    to[1] = p.y;
}
#endif
