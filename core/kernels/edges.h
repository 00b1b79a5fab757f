/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Edge responses, and the curves that turn them into tones (Winnemöller et al. 2012; Kang et al.
 * 2009). */
#pragma once

#include "kernels/color.h"
#include "kernels/sample.h"

typedef struct {
    float narrow_sigma, wide_sigma, reach;
    float narrow_gain, wide_gain;
} FpDogArgs;

/* A difference of Gaussians across the flow (input 1), of a paired plane. Each Gaussian is
 * normalised by its own sum. */
FP_SPAN_KERNEL(dog_across, FpDogArgs)
{
    FpSampler grey = fp_sampler(io, 0, 2, x, y);
    int count = fp_vectors_in(width);
    FpLine lines[FP_SPAN];
    vfloat spacings[FP_SPAN];

    for (int k = 0; k < count; k++) {
        lines[k] = fp_line_across(&grey, fp_in(io, 1, fp_vector_at(x, width, k), y));
        spacings[k] = v_spacing(&lines[k]);
    }
    for (int k = 0; k < count; k++) {
        int own = fp_vector_at(x, width, k);
        FpGaussianSteps narrow = fp_gaussian_steps(spacings[k] * (1.0f / args->narrow_sigma));
        FpGaussianSteps wide = fp_gaussian_steps(spacings[k] * (1.0f / args->wide_sigma));
        grey.base = fp_in(io, 0, own, y);
        vfloat centre = v_load2(grey.base).x, zero = v_splat(0.0f), index = v_splat(1.0f),
               both[FP_BATCH];
        vpair sum = v_pair(zero, zero), total = v_pair(v_splat(0.5f), v_splat(0.5f));

        for (int first = 1, steps = FP_BATCH; steps == FP_BATCH; first += FP_BATCH) {
            steps = fp_sample_both_sides(both, &grey, &lines[k], first, spacings[k], args->reach);
            for (int i = 0; i < steps; i++, index += 1.0f) {
                vint within = spacings[k] * index <= args->reach;
                vpair weight = v_pair(v_where(within, fp_gaussian_next(&narrow)),
                                      v_where(within, fp_gaussian_next(&wide)));
                vfloat excess = 0.5f * both[i] - centre;
                sum = v_pair(sum.x + weight.x * excess, sum.y + weight.y * excess);
                total = v_pair(total.x + weight.x, total.y + weight.y);
            }
        }
        v_store(fp_out(io, own, y), centre * (args->narrow_gain - args->wide_gain) +
                                        sum.x / total.x * args->narrow_gain -
                                        sum.y / total.y * args->wide_gain);
    }
}

/* The isotropic difference, from the narrow blur and the wide one. */
FP_KERNEL(dog_combine, FpDogArgs)
{
    vfloat narrow = v_load(fp_in(io, 0, x, y)), wide = v_load(fp_in(io, 1, x, y));
    v_store(fp_out(io, x, y),
            narrow * (args->narrow_gain - args->wide_gain) + (narrow - wide) * args->wide_gain);
}

typedef struct {
    float threshold;
} FpSuperimposeArgs;

/* Blackens a grey picture where a response (input 1) draws a line (Kang et al. 2009, section 3.2).
 */
FP_KERNEL(superimpose, FpSuperimposeArgs)
{
    v_store(fp_out(io, x, y),
            v_where(v_load(fp_in(io, 1, x, y)) >= args->threshold, v_load(fp_in(io, 0, x, y))));
}

typedef enum { FP_CURVE_SOFT, FP_CURVE_HARD, FP_CURVE_THREE_TONE } FpCurve;

typedef struct {
    int curve;
    float threshold, steepness;      /* epsilon and phi */
    float shadow_threshold, midtone; /* of the three-tone curve */
    int antialias;                   /* spread each step over a pixel, by the response's slope */
    int lightness; /* read the tone as L* / 100, and store its luminance, as XDoG does */
} FpToneArgs;

/* The change across a pixel, from the neighbours' values. */
FP_INLINE vfloat v_slope(vfloat left, vfloat right, vfloat above, vfloat below)
{
    return 0.5f * v_sqrt((right - left) * (right - left) + (below - above) * (below - above));
}

/* The steepness of a tanh that rises over no less than about a pixel. */
FP_INLINE vfloat v_antialiased(float steepness, vfloat slope)
{
    vfloat rise = slope * (0.6f * steepness);
    return steepness / v_sqrt(1.0f + v_min(rise * rise, v_splat(1e30f)));
}

FP_INLINE vfloat v_step(vfloat excess, vfloat slope)
{
    return v_clamp(0.5f + excess / (1.2f * slope + 1e-20f), 0.0f, 1.0f);
}

/* From a response to a tone: 0 is ink, 1 is paper. */
FP_KERNEL(tone, FpToneArgs)
{
    vfloat response = v_load(fp_in(io, 0, x, y)), slope = v_splat(0.0f), tone;

    /* The soft curve leaves most of a drawing blank. */
    if (args->curve == FP_CURVE_SOFT && !v_any(response < args->threshold)) {
        v_store(fp_out(io, x, y), v_splat(1.0f));
        return;
    }

    if (args->antialias)
        slope = v_slope(v_load(fp_in(io, 0, x - 1, y)), v_load(fp_in(io, 0, x + 1, y)),
                        v_load(fp_in(io, 0, x, y - 1)), v_load(fp_in(io, 0, x, y + 1)));
    if (args->curve == FP_CURVE_SOFT)
        tone = 1.0f + v_tanh(v_min(response - args->threshold, v_splat(0.0f)) *
                             v_antialiased(args->steepness, slope));
    else
        tone = v_step(response - args->threshold, slope);
    if (args->curve == FP_CURVE_THREE_TONE)
        tone = v_mix(v_step(response - args->shadow_threshold, slope) * args->midtone,
                     v_splat(1.0f), tone);
    if (args->lightness)
        tone = v_lab_expand(1.0f + (tone - 1.0f) * (1.0f / 1.16f));
    v_store(fp_out(io, x, y), tone);
}

typedef struct {
    float dx, dy; /* from one exposure to the next */
    int count;
    float strength;
} FpMotionArgs;

/* Adds ever fainter copies of the picture along a line: close together for speed lines, far apart
 * for ghosts (Winnemöller et al. 2012, section 3.3). They only darken, so the subject keeps its own
 * lines. */
FP_KERNEL(motion, FpMotionArgs)
{
    vpixel sum = v_grey(v_splat(0.0f));
    float total = 0.0f;

    for (int i = 1; i <= args->count; i++) {
        float at_x = args->dx * (float)i, at_y = args->dy * (float)i, left = floorf(at_x),
              top = floorf(at_y);
        float weight = (float)(2 * args->count - i);
        const FP_GLOBAL float *above = fp_in(io, 0, x + (int)left, y + (int)top),
                              *below = above + io->in[0].stride;
        vfloat part = v_splat(at_x - left);
        sum =
            v_madd4(sum,
                    v_mix4(v_mix4(v_fetch4(above), v_fetch4(above + 4), part),
                           v_mix4(v_fetch4(below), v_fetch4(below + 4), part), v_splat(at_y - top)),
                    v_splat(weight));
        total += weight;
    }
    vpixel trail = v_scale4(v_unzip4(sum), v_splat(1.0f / total));
    vpixel still = v_load4(fp_in(io, 0, x, y)),
           moved = v_mix4(still, trail, v_splat(args->strength));
    v_store4(fp_out(io, x, y), v_pixel(v_min(still.r, moved.r), v_min(still.g, moved.g),
                                       v_min(still.b, moved.b), v_splat(1.0f)));
}
