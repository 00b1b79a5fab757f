/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Between the host's pixels and the finite, opaque picture that the filters see. */
#pragma once

#include "kernels/kernel.h"

/* Samples are held within this, so that their squares and sums stay finite. */
#define FP_SAMPLE_LIMIT 1e8f

FP_INLINE vint v_is_finite(vfloat v)
{
    return (v_bits(v) & 0x7f800000) != 0x7f800000;
}

FP_INLINE vint v_is_sound(vpixel p, int has_alpha)
{
    vint sound = v_is_finite(p.r) & v_is_finite(p.g) & v_is_finite(p.b);
    return has_alpha ? sound & v_is_finite(p.a) : sound;
}

FP_INLINE vpixel v_premultiply(vpixel p, int has_alpha)
{
    vpixel held = v_pixel(v_clamp(p.r, -FP_SAMPLE_LIMIT, FP_SAMPLE_LIMIT),
                          v_clamp(p.g, -FP_SAMPLE_LIMIT, FP_SAMPLE_LIMIT),
                          v_clamp(p.b, -FP_SAMPLE_LIMIT, FP_SAMPLE_LIMIT), v_splat(1.0f));
    return has_alpha ? v_scale4(held, v_clamp(p.a, 0.0f, 1.0f)) : held;
}

/* The colour of a premultiplied pixel; mid grey where it has none. */
FP_INLINE vpixel v_unpremultiply(vpixel p)
{
    vfloat alpha = v_max(p.a, v_splat(1e-20f));
    vpixel colour = v_pixel(p.r / alpha, p.g / alpha, p.b / alpha, p.a);
    return v_opaque(v_select4(p.a > 1e-20f, colour, v_grey(v_splat(0.5f))));
}

typedef struct {
    int has_alpha;
} FpImportArgs;

/* Premultiplies. A pixel holding NaN or infinity takes the colour of its sound neighbours. */
FP_KERNEL(import, FpImportArgs)
{
    vpixel raw = v_load4(fp_in(io, 0, x, y));
    vpixel result = v_premultiply(raw, args->has_alpha);
    vint broken = v_is_sound(raw, args->has_alpha) == 0;

    if (v_any(broken)) {
        vpixel sum = v_grey(v_splat(0.0f));
        for (int i = 0; i < 9; i++) {
            vpixel near = v_load4(fp_in(io, 0, x + i % 3 - 1, y + i / 3 - 1));
            sum = v_select4(v_is_sound(near, args->has_alpha),
                            v_add4(sum, v_premultiply(near, args->has_alpha)), sum);
        }
        vfloat alpha = v_select(v_is_finite(raw.a), result.a, v_splat(1.0f));
        result = v_select4(broken, v_scale4(v_unpremultiply(sum), alpha), result);
    }
    v_store4(fp_out(io, x, y), result);
}

typedef struct {
    int last; /* also divide by alpha */
} FpBleedArgs;

/* Tops up a premultiplied pixel that is much fainter than its surroundings (input 1) with their
 * colour. A pixel at least half as opaque as they are keeps its own colour exactly. */
FP_KERNEL(bleed, FpBleedArgs)
{
    vpixel own = v_load4(fp_in(io, 0, x, y)), around = v_load4(fp_in(io, 1, x, y));
    own = v_select4(own.a > 0.0f, own, v_grey(v_splat(0.0f)));
    vfloat share = v_where(around.a > 1e-20f, 0.5f - own.a / v_max(around.a, v_splat(1e-20f)));
    vpixel result = v_madd4(own, around, v_max(share, v_splat(0.0f)));
    v_store4(fp_out(io, x, y), args->last ? v_unpremultiply(result) : result);
}

/* Premultiplied to straight alpha. */
FP_KERNEL(straighten, FpNoArgs)
{
    vpixel p = v_load4(fp_in(io, 0, x, y)), result = v_unpremultiply(p);
    result.a = v_clamp(p.a, 0.0f, 1.0f);
    v_store4(fp_out(io, x, y), result);
}

/* Multiplies a filter's coverage by the alpha of input 1. */
FP_KERNEL(restore_alpha, FpNoArgs)
{
    vpixel result = v_load4(fp_in(io, 0, x, y));
    result.a *= v_clamp(v_load4(fp_in(io, 1, x, y)).a, 0.0f, 1.0f);
    v_store4(fp_out(io, x, y), result);
}

typedef struct {
    float amount;
} FpDiluteArgs;

/* Mixes a filter's result with its premultiplied input (input 1). */
FP_KERNEL(dilute, FpDiluteArgs)
{
    vpixel result = v_load4(fp_in(io, 0, x, y)), photo = v_load4(fp_in(io, 1, x, y));
    vfloat alpha = v_mix(v_clamp(photo.a, 0.0f, 1.0f), result.a, v_splat(args->amount));
    vfloat share = result.a * args->amount / v_max(alpha, v_splat(1e-20f));

    result = v_mix4(v_unpremultiply(photo), result, share);
    result.a = alpha;
    v_store4(fp_out(io, x, y), result);
}
