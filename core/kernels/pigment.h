/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the painters' kernels share: colours, the margin, and noise at several sizes. */
#pragma once

#include "kernels/noise.h"
#include "kernels/sample.h"

/* Beyond a saturation of 1, a colour gains only `share` of the excess, and less as it nears the
 * edge of the gamut. */
FP_INLINE vpixel v_saturated(vpixel colour, float saturation, vfloat share)
{
    vfloat luma = v_luma(colour), excess = fmaxf(saturation - 1.0f, 0.0f) * share;
    vfloat most = v_max(v_max(colour.r, colour.g), colour.b),
           least = v_min(v_min(colour.r, colour.g), colour.b);
    vfloat room = v_max(
        v_min((1.0f - most) / (v_abs(most - luma) + 1e-3f), least / (v_abs(luma - least) + 1e-3f)),
        v_splat(1e-6f));
    return v_mix4(v_grey(luma), colour,
                  fminf(saturation, 1.0f) + excess * room / v_sqrt(excess * excess + room * room));
}

/* 0 for a pure grey, and 1 for any colour. Only that may change its hue, so that a black-and-white
 * picture stays so. */
FP_INLINE vfloat v_coloured(vpixel colour)
{
    return v_smoothstep(1e-3f, 0.012f, v_abs(colour.r - colour.g) + v_abs(colour.b - colour.g));
}

/* From 0 to 1, how like skin a colour is, of any complexion. There a stain would be a blemish. */
FP_INLINE vfloat v_skin(vpixel colour)
{
    vfloat inverse = 1.0f / (v_abs(colour.r) + 0.05f);
    vfloat red = (colour.r - colour.g) * inverse, yellow = (colour.g - colour.b) * inverse;
    return v_smoothstep(0.02f, 0.08f, red) * v_smoothstep(0.6f, 0.45f, red) *
           v_smoothstep(-0.08f, -0.02f, yellow) * v_smoothstep(0.1f, 0.0f, yellow - 1.3f * red);
}

/* The unpainted border of a picture, in working pixels. */
typedef struct {
    float width; /* 0 for none */
    float left, top, right, bottom;
} FpMargin;

/* How many widths of the margin a point lies inside the picture, with the corners rounded and the
 * width wavering. */
FP_INLINE vfloat v_inset(const FpMargin *margin, vpair at)
{
    vfloat across = v_max(v_min(at.x - margin->left, margin->right - at.x), v_splat(0.01f)),
           down = v_max(v_min(at.y - margin->top, margin->bottom - at.y), v_splat(0.01f));
    vfloat waver = v_noise(at.x * (1.0f / 150), at.y * (1.0f / 150), 0);
    return across * down / (v_sqrt(across * across + down * down) * margin->width * (1.0f + waver));
}

FP_INLINE vpixel v_random4(vfloat i, vfloat j, unsigned seed)
{
    vuint hash = v_hash(i, j, seed);
    return v_pixel(v_random(hash, 0), v_random(hash, 1), v_random(hash, 2), v_random(hash, 3));
}

/* Four independent fractal noises, each about as strong as v_noise(), whose largest features are a
 * unit wide. Each octave is turned against the last, and has `roughness` times its strength. */
FP_INLINE vpixel v_clouds(vpair at, int octaves, float roughness, unsigned seed)
{
    vpixel sum = v_grey(v_splat(0.0f));
    float strength = 1.0f;

    at = v_pair(0.5f * at.x, 0.5f * at.y);
    for (int octave = 0; octave < octaves; octave++, strength *= roughness) {
        at = v_pair(1.6f * at.x + 1.2f * at.y + 0.37f, 1.6f * at.y - 1.2f * at.x + 0.61f);
        vfloat i = v_floor(at.x), j = v_floor(at.y), s = v_smoothstep(0.0f, 1.0f, at.x - i);
        unsigned own = seed * 8 + (unsigned)octave;
        vpixel above = v_mix4(v_random4(i, j, own), v_random4(i + 1.0f, j, own), s);
        vpixel below = v_mix4(v_random4(i, j + 1.0f, own), v_random4(i + 1.0f, j + 1.0f, own), s);
        sum = v_madd4(sum, v_mix4(above, below, v_smoothstep(0.0f, 1.0f, at.y - j)),
                      v_splat(strength));
    }
    return sum;
}

FP_INLINE vpixel v_colour_at(const FpSampler *colours, vpair at)
{
    FpPoint point;
    fp_locate(&point, colours, at);
    return v_unzip4(v_sample4_zipped(colours, &point));
}
