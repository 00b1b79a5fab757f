/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Grey and Lab. */
#pragma once

#include "kernels/kernel.h"

typedef struct {
    FpColor weights;
    int clamp; /* to 0..1, as a map needs */
} FpGreyArgs;

#define FP_LUMA_WEIGHTS           \
    {                             \
        0.299f, 0.587f, 0.114f, 0 \
    }

/* A weighted sum of four channels. */
FP_KERNEL(grey, FpGreyArgs)
{
    vpixel p = v_load4(fp_in(io, 0, x, y)), weights = v_color(args->weights);
    vfloat grey = v_dot3(p, weights) + p.a * weights.a;
    v_store(fp_out(io, x, y), args->clamp ? v_clamp(grey, 0.0f, 1.0f) : grey);
}

/* From input 0 to input 1, of one channel or four, by the share in input 2. */
FP_KERNEL(blend, FpNoArgs)
{
    vfloat share = v_load(fp_in(io, 2, x, y));

    if (io->out.channels == 1)
        v_store(fp_out(io, x, y),
                v_mix(v_load(fp_in(io, 0, x, y)), v_load(fp_in(io, 1, x, y)), share));
    else
        v_store4(fp_out(io, x, y),
                 v_mix4(v_load4(fp_in(io, 0, x, y)), v_load4(fp_in(io, 1, x, y)), share));
}

/* Lab is stored as L* / 100, and a* and b* times `chroma`. Both conversions continue beyond 0
 * and 1. */
typedef struct {
    int encoded; /* take the values through the sRGB curve; otherwise treat them as linear */
    float chroma;
} FpLabArgs;

FP_INLINE vfloat v_srgb_decode(vfloat v)
{
    vfloat base = v_max(v, v_splat(0.04f)) * (1.0f / 1.055f) + 0.055f / 1.055f;
    return v_select(v > 0.04045f, v_pow(base, 2.4f), v * (1.0f / 12.92f));
}

FP_INLINE vfloat v_srgb_encode(vfloat v)
{
    return v_select(v > 0.0031308f, 1.055f * v_pow(v_max(v, v_splat(0.003f)), 1.0f / 2.4f) - 0.055f,
                    v * 12.92f);
}

#define FP_LAB_KNEE (6.0f / 29.0f)
#define FP_LAB_SLOPE (3.0f * FP_LAB_KNEE * FP_LAB_KNEE)

FP_INLINE vfloat v_lab_compress(vfloat v)
{
    return v_select(v > FP_LAB_KNEE * FP_LAB_KNEE * FP_LAB_KNEE, v_cbrt(v_max(v, v_splat(0.008f))),
                    v * (1.0f / FP_LAB_SLOPE) + 4.0f / 29.0f);
}

FP_INLINE vfloat v_lab_expand(vfloat v)
{
    return v_select(v > FP_LAB_KNEE, v * v * v, (v - 4.0f / 29.0f) * FP_LAB_SLOPE);
}

/* The matrices take sRGB's primaries to XYZ over that of white, and back. */
FP_INLINE vpixel v_to_lab(vpixel p, float chroma)
{
    vfloat fx = v_lab_compress(0.4339499f * p.r + 0.3762098f * p.g + 0.1898403f * p.b);
    vfloat fy = v_lab_compress(0.2126729f * p.r + 0.7151521f * p.g + 0.0721750f * p.b);
    vfloat fz = v_lab_compress(0.0177566f * p.r + 0.1094680f * p.g + 0.8727754f * p.b);
    return v_pixel(1.16f * fy - 0.16f, (fx - fy) * (500.0f * chroma), (fy - fz) * (200.0f * chroma),
                   v_splat(1.0f));
}

FP_INLINE vpixel v_from_lab(vpixel lab, float chroma)
{
    vfloat fy = (lab.r + 0.16f) * (1.0f / 1.16f), luminance = v_lab_expand(fy);
    vfloat dx = v_lab_expand(fy + lab.g * (1.0f / (500.0f * chroma))) - luminance;
    vfloat dz = v_lab_expand(fy - lab.b * (1.0f / (200.0f * chroma))) - luminance;
    return v_pixel(luminance + 3.0799551f * dx - 0.5428161f * dz,
                   luminance - 0.9212586f * dx + 0.0452475f * dz,
                   luminance + 0.0528874f * dx + 1.1511385f * dz, v_splat(1.0f));
}

FP_SPAN_KERNEL(to_lab, FpLabArgs)
{
    int count = fp_vectors_in(width);
    vpixel linear[FP_SPAN];

    for (int k = 0; k < count; k++) {
        vpixel p = v_load4(fp_in(io, 0, fp_vector_at(x, width, k), y));
        if (args->encoded)
            p = v_pixel(v_srgb_decode(p.r), v_srgb_decode(p.g), v_srgb_decode(p.b), p.a);
        linear[k] = v_opaque(p);
    }
    for (int k = 0; k < count; k++)
        v_store4(fp_out(io, fp_vector_at(x, width, k), y), v_to_lab(linear[k], args->chroma));
}

FP_SPAN_KERNEL(from_lab, FpLabArgs)
{
    int count = fp_vectors_in(width);
    vpixel linear[FP_SPAN];

    for (int k = 0; k < count; k++)
        linear[k] = v_from_lab(v_load4(fp_in(io, 0, fp_vector_at(x, width, k), y)), args->chroma);
    for (int k = 0; k < count; k++) {
        vpixel p = linear[k];
        if (args->encoded)
            p = v_pixel(v_srgb_encode(p.r), v_srgb_encode(p.g), v_srgb_encode(p.b), p.a);
        v_store4(fp_out(io, fp_vector_at(x, width, k), y), v_opaque(p));
    }
}

typedef struct {
    FpColor ink, paper;
    float ink_tint, paper_tint; /* how far each takes the colour of input 1 instead */
    int over_picture;           /* input 1, with its alpha, is the paper */
} FpInkArgs;

/* Ink over paper, by a tone from 0 for ink to 1 for paper. The result has straight alpha. */
FP_KERNEL(ink, FpInkArgs)
{
    vfloat tone = v_load(fp_in(io, 0, x, y));
    vpixel ink = v_color(args->ink), paper = v_color(args->paper);

    if (io->in[1].data) {
        vpixel picture = v_load4(fp_in(io, 1, x, y));
        ink = v_mix4(ink, picture, v_splat(args->ink_tint));
        paper = v_mix4(paper, picture, v_splat(args->paper_tint));
        paper.a = v_splat(args->paper.a);
        if (args->over_picture)
            paper = picture;
    }
    vfloat inked = (1.0f - v_clamp(tone, 0.0f, 1.0f)) * args->ink.a,
           bare = (1.0f - inked) * paper.a;
    vpixel result = v_mix4(ink, paper, bare / (bare + inked + 1e-20f));
    result.a = 1.0f - (1.0f - inked) * (1.0f - paper.a);
    v_store4(fp_out(io, x, y), result);
}
