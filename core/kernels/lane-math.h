/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Elementary functions on lanes. Include lane.h instead. The polynomials are Chebyshev fits. The
 * long ones are summed in pairs of terms (Estrin 1960), so that fewer operations wait for others.
 */
#pragma once

#define FP_LOG2_E 1.44269504f
#define FP_PI 3.14159265f

FP_INLINE vfloat v_abs(vfloat v)
{
    return v_from_bits(v_bits(v) & 0x7fffffff);
}

FP_INLINE vfloat v_clamp(vfloat v, float low, float high)
{
    return v_min(v_max(v, v_splat(low)), v_splat(high));
}

FP_INLINE vfloat v_mix(vfloat a, vfloat b, vfloat t)
{
    return a + (b - a) * t;
}

FP_INLINE vfloat v_smoothstep(float from, float to, vfloat v)
{
    vfloat t = v_clamp((v - from) * (1.0f / (to - from)), 0.0f, 1.0f);
    return t * t * (3.0f - 2.0f * t);
}

/* Adding this leaves a float's nearest integer in its low bits. */
#define FP_ROUNDER 12582912.0f

FP_INLINE vfloat v_times_power_of_two(vfloat v, vfloat rounded)
{
    return v_from_bits((vint)((vuint)v_bits(v) + ((vuint)v_bits(rounded) << 23)));
}

/* Relative error 3e-7. It saturates at 2^-120 and 2^120. */
FP_INLINE vfloat v_exp2(vfloat v)
{
    v = v_clamp(v, -120.0f, 120.0f);
    vfloat rounded = v + FP_ROUNDER, f = v - (rounded - FP_ROUNDER);
    vfloat square = f * f, high = 0.055503571f + f * 0.00966637369f + square * 0.00133908674f;
    return v_times_power_of_two(1.0f + f * 0.693147188f + square * (0.240223489f + f * high),
                                rounded);
}

/* For filter weights: v <= 0, relative error 2e-4. */
FP_INLINE vfloat v_exp2_weight(vfloat v)
{
    v = v_max(v, v_splat(-120.0f));
    vfloat rounded = v + FP_ROUNDER, f = v - (rounded - FP_ROUNDER);
    return v_times_power_of_two(1.0f + f * (0.693136726f + f * (0.242035934f + f * 0.0558383427f)),
                                rounded);
}

/* A float's bits, read as a number, are nearly its logarithm: FP_BITS_OF_1, and FP_BITS_AN_OCTAVE
 * more for each doubling. This goes back from such a number. It is an exponential that is exact at
 * powers of two and straight between them, so at most 6% high. */
#define FP_BITS_AN_OCTAVE 8388608.0f
#define FP_BITS_OF_1 (127.0f * FP_BITS_AN_OCTAVE)

FP_INLINE vfloat v_exp_of_bits(vfloat bits)
{
    return v_from_bits(v_to_int(v_max(bits, v_splat(0.0f))));
}

/* For v > 0; absolute error 6e-7 before rounding. */
FP_INLINE vfloat v_log2(vfloat v)
{
    const int root_half = 0x3f3504f3;
    vint excess = (vint)((vuint)v_bits(v) - (unsigned)root_half);
    vfloat f = v_from_bits((excess & 0x007fffff) + root_half) - 1.0f;
    vfloat square = f * f,
           low = 1.44269643f + f * -0.72136404f + square * (0.480629147f + f * -0.359350653f);
    vfloat high = 0.2956336f + f * -0.269506274f + square * 0.172128731f;
    return v_to_float(excess >> 23) + f * (low + square * square * high);
}

FP_INLINE vfloat v_pow(vfloat v, float power)
{
    return v_exp2(v_log2(v) * power);
}

/* For v > 0; relative error 2e-7. A third of the logarithm is within 3%, and a step of Halley's
 * method and one of Newton's do the rest. */
FP_INLINE vfloat v_cbrt(vfloat v)
{
    vfloat root = v_from_bits(v_to_int(v_to_float(v_bits(v)) * (1.0f / 3.0f) + 709921077.0f));
    vfloat cube = root * root * root;

    root *= (cube + 2.0f * v) / (2.0f * cube + v);
    return root + (v / (root * root) - root) * (1.0f / 3.0f);
}

FP_INLINE vfloat v_tanh(vfloat v)
{
    return 1.0f - 2.0f / (1.0f + v_exp2(v * (2.0f * FP_LOG2_E)));
}

/* The angle of (x, y) with x, y >= 0, in quarter turns; error 2e-5. */
FP_INLINE vfloat v_quadrant_angle(vfloat x, vfloat y)
{
    vfloat t = v_min(x, y) / v_max(v_max(x, y), v_splat(1e-30f)), s = t * t;
    vfloat p = 0.185102972f + s * (-0.0917484413f + s * 0.0237751006f);
    vfloat angle = t * (0.999969292f + s * (-0.331677871f + s * p)) * (2.0f / FP_PI);
    return v_select(y > x, 1.0f - angle, angle);
}
