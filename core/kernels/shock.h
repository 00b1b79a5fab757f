/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sharpening and simplifying by evolution (Kyprianidis 2013, chapter 6). */
#pragma once

#include "kernels/edges.h"

FP_INLINE vfloat v_sign(vfloat v)
{
    return v_where(v != 0.0f, v_select(v > 0.0f, v_splat(1.0f), v_splat(-1.0f)));
}

typedef struct {
    float sigma, dead_zone;
    int graded; /* store the derivative itself, whose zeros lie between pixels */
} FpShockSignArgs;

/* Which side of an edge a pixel of a paired plane is on: 1 for the bright, -1 for the dark, 0 for
 * none. It is the sign of minus the scale-normalised second derivative of a Gaussian, taken across
 * the flow (input 1) out to five sigmas. It is 0 also where input 2, if there is one, is. */
FP_KERNEL(shock_sign, FpShockSignArgs)
{
    FpSampler grey = fp_sampler(io, 0, 2, x, y);
    FpLine line = fp_line_across(&grey, fp_in(io, 1, x, y));
    vfloat centre = 2.0f * v_load2(grey.base).x, sum = v_splat(0.0f),
           step = line.spacing * (1.0f / args->sigma);
    FpGaussianSteps gaussian = fp_gaussian_steps(step);

    for (int i = 1; v_any(step * (float)i < 5.0f); i++) {
        vfloat t = step * (float)i;
        sum += v_where(t < 5.0f, (t * t - 1.0f) * fp_gaussian_next(&gaussian)) *
               (v_sample_both_sides(&grey, &line, i) - centre);
    }
    sum *= step * 0.39894228f;
    vfloat sign = v_where(v_abs(sum) > args->dead_zone, args->graded ? -sum : v_sign(-sum));
    v_store(fp_out(io, x, y),
            io->in[2].data ? v_where(v_load(fp_in(io, 2, x, y)) > 0.0f, sign) : sign);
}

typedef struct {
    float radius;
    float softness; /* above 0, an edge is a ramp this far each way from where a graded sign changes
                     */
} FpShockArgs;

/* Of a pixel and those beside the line through it, the brightest or, with a sign of -1, the
 * darkest. */
FP_INLINE vpixel v_extreme(const FpSampler *image, const FpLine *line, float radius, vfloat sign)
{
    vpixel best = v_load4(image->base);

    best.a = v_luma(best) * sign;
    for (int i = 1; v_any(line->spacing * (float)i <= radius); i++) {
        FP_UNROLL
        for (int k = 0; k < 4; k++) {
            /* Just short of a pixel apart, so that a line through pixel centres keeps to them. */
            vfloat aside = v_floor(line->slope * (float)i + (k % 2 ? 0.99f : 0.01f));
            vfloat offset = line->major * (float)i + line->minor * aside;
            vpixel other = v_gather4(image->base,
                                     v_to_int(k / 2 ? image->lane - offset : image->lane + offset));
            other.a = v_luma(other) * sign;
            best =
                v_select4((other.a > best.a) & (line->spacing * (float)i <= radius), other, best);
        }
    }
    return best;
}

/* By the sign (input 2), the brightest or darkest pixel beside the line across the flow (input 1).
 * A soft edge runs between those two alone. Any share of the pixel's own colour would steepen it,
 * and draw it to the pixel grid. */
FP_KERNEL(shock, FpShockArgs)
{
    FpSampler image = fp_sampler(io, 0, 4, x, y);
    vfloat grade = v_load(fp_in(io, 2, x, y)), sign = v_sign(grade);
    vpixel best = v_load4(image.base);

    if (v_any(sign != 0.0f)) {
        FpLine line = fp_line_across(&image, fp_in(io, 1, x, y));
        best = v_extreme(&image, &line, args->radius, sign);
        if (args->softness > 0.0f) {
            vfloat slope = v_slope(v_load(fp_in(io, 2, x - 1, y)), v_load(fp_in(io, 2, x + 1, y)),
                                   v_load(fp_in(io, 2, x, y - 1)), v_load(fp_in(io, 2, x, y + 1)));
            vfloat distance =
                v_min(v_abs(grade) / (slope * args->softness + 1e-20f), v_splat(1.0f));
            best =
                v_mix4(best, v_extreme(&image, &line, args->radius, -sign), 0.5f - 0.5f * distance);
        }
    }
    v_store4(fp_out(io, x, y), v_opaque(best));
}

typedef struct {
    float time;
} FpEvolveArgs;

FP_INLINE vfloat v_upwind(vfloat centre, vfloat left, vfloat right, vfloat above, vfloat below,
                          vfloat sign)
{
    vfloat zero = v_splat(0.0f);
    vfloat dx = v_max(v_max((left - centre) * sign, (right - centre) * sign), zero);
    vfloat dy = v_max(v_max((above - centre) * sign, (below - centre) * sign), zero);
    return v_sqrt(dx * dx + dy * dy) * sign;
}

/* One upwind step of dilation or erosion, by the sign (input 1), for Weickert's (2003) shock
 * filter. */
FP_KERNEL(shock_upwind, FpEvolveArgs)
{
    vpixel c = v_load4(fp_in(io, 0, x, y)), l = v_load4(fp_in(io, 0, x - 1, y)),
           r = v_load4(fp_in(io, 0, x + 1, y));
    vpixel a = v_load4(fp_in(io, 0, x, y - 1)), b = v_load4(fp_in(io, 0, x, y + 1));
    vfloat sign = v_load(fp_in(io, 1, x, y));
    vpixel change =
        v_pixel(v_upwind(c.r, l.r, r.r, a.r, b.r, sign), v_upwind(c.g, l.g, r.g, a.g, b.g, sign),
                v_upwind(c.b, l.b, r.b, a.b, b.b, sign), sign);
    v_store4(fp_out(io, x, y), v_opaque(v_madd4(c, change, v_splat(args->time))));
}

typedef struct {
    float time, constraint;
} FpCurvatureArgs;

/* A value held within those of a pixel and its four neighbours. */
FP_INLINE vfloat v_between(vfloat value, vfloat centre, vfloat left, vfloat right, vfloat above,
                           vfloat below)
{
    vfloat low = v_min(v_min(v_min(left, right), v_min(above, below)), centre);
    vfloat high = v_max(v_max(v_max(left, right), v_max(above, below)), centre);
    return v_min(v_max(value, low), high);
}

/* One step of mean curvature flow, which is diffusion along the isophote (eq. 6.1). The colours
 * share one isophote, so they do not drift apart. It is slowed where that strays from the flow
 * (input 1; eq. 6.2), and by a detail map (input 2, optional). */
FP_KERNEL(curvature_flow, FpCurvatureArgs)
{
    const FP_GLOBAL float *here = fp_in(io, 0, x, y), *above = here - io->in[0].stride,
                          *below = here + io->in[0].stride;
    vpixel c = v_fetch4(here), l = v_fetch4(here - 4), r = v_fetch4(here + 4), a = v_fetch4(above),
           b = v_fetch4(below);
    vpixel falling = v_sub4(v_fetch4(below + 4), v_fetch4(above - 4)),
           rising = v_sub4(v_fetch4(above + 4), v_fetch4(below - 4));
    vpixel dx = v_unzip4(v_madd4(v_sub4(r, l), v_add4(falling, rising), v_splat(0.3f)));
    vpixel dy = v_unzip4(v_madd4(v_sub4(b, a), v_sub4(falling, rising), v_splat(0.3f)));

    vfloat e = v_dot3(dx, dx), g = v_dot3(dy, dy), inverse = 1.0f / (e + g + 1e-12f);
    vpair isophote = v_pair((g - e) * inverse, -2.0f * v_dot3(dx, dy) * inverse),
          flow = v_load2(fp_in(io, 1, x, y));
    vfloat agreement = (isophote.x * flow.x + isophote.y * flow.y) /
                       v_sqrt(flow.x * flow.x + flow.y * flow.y + 1e-30f);
    vfloat time = v_mix(v_splat(1.0f), v_sqrt(v_max(0.5f + 0.5f * agreement, v_splat(0.0f))),
                        v_splat(args->constraint)) *
                  args->time;
    if (io->in[2].data)
        time *= 1.0f - v_load(fp_in(io, 2, x, y));

    vpixel twice = v_add4(c, c);
    vpixel xy = v_sub4(v_add4(v_fetch4(below + 4), v_fetch4(above - 4)),
                       v_add4(v_fetch4(above + 4), v_fetch4(below - 4)));
    vpixel next = v_madd_zipped(c, v_sub4(v_add4(l, r), twice), time * (0.5f + 0.5f * isophote.x));
    next = v_madd_zipped(next, v_sub4(v_add4(a, b), twice), time * (0.5f - 0.5f * isophote.x));
    next = v_madd_zipped(next, xy, time * 0.25f * isophote.y);

    /* Central differences overshoot beside a sharp edge, and a shock would spread that into a halo.
     */
    next = v_pixel(
        v_between(next.r, c.r, l.r, r.r, a.r, b.r), v_between(next.g, c.g, l.g, r.g, a.g, b.g),
        v_between(next.b, c.b, l.b, r.b, a.b, b.b), v_between(next.a, c.a, l.a, r.a, a.a, b.a));
    v_store4(fp_out(io, x, y), v_opaque(v_unzip4(next)));
}

typedef struct {
    float distance;  /* to each side of an edge */
    float steepness; /* how many times steeper a full edge becomes */
    float faint;     /* edges of less contrast than this are left soft */
} FpSharpenArgs;

#define FP_FAINTEST 0.25f /* the share of `faint` below which nothing changes */

/* Puts into the fourth channel a bound on the contrast across a pixel: twice its greatest
 * difference from a neighbour. */
FP_KERNEL(mark_contrast, FpNoArgs)
{
    vpixel centre = v_load4(fp_in(io, 0, x, y));
    vfloat greatest = v_splat(0.0f);

    FP_UNROLL
    for (int i = 0; i < 8; i++) {
        int place = i < 4 ? i : i + 1;
        vpixel step = v_sub4(v_load4(fp_in(io, 0, x + place % 3 - 1, y + place / 3 - 1)), centre);
        greatest = v_max(greatest, v_dot3(step, step));
    }
    centre.a = 2.0f * v_sqrt(greatest);
    v_store4(fp_out(io, x, y), centre);
}

/* How far a pixel moves along the span between the two sides of an edge, given the span's square,
 * its product with the pixel's own difference from the first side, and a bound on its length. */
FP_INLINE vfloat v_sharpening(const FpSharpenArgs *args, vfloat product, vfloat square,
                              vfloat bound)
{
    vfloat place = v_clamp(2.0f * product / (square + 1e-12f) - 1.0f, -1.0f, 1.0f);
    vfloat share =
        v_smoothstep(FP_FAINTEST * args->faint, args->faint, v_min(v_sqrt(square), bound));
    vfloat steep = place * (1.0f + (args->steepness - 1.0f) * share);
    return v_where(share > 0.0f,
                   0.5f * (steep / v_sqrt(1.0f - place * place + steep * steep) - place));
}

/* The shock at full resolution, on a picture marked with its contrast or on a paired tone. An
 * enlarged pixel that lies between the values on either side of it, across the flow (input 1),
 * moves towards the nearer. An even gradient stays as it is. So do flat colour and blank paper,
 * which are most of a picture and are passed over quickly. */
FP_KERNEL(sharpen, FpSharpenArgs)
{
    int is_tone = io->out.channels == 1;
    FpSampler image = fp_sampler(io, 0, is_tone ? 2 : 4, x, y);
    vpixel centre = is_tone ? v_grey(v_load2(image.base).x) : v_load4(image.base);
    vfloat bound = is_tone ? v_where(centre.r < 1.0f, v_splat(1.0f)) : centre.a;

    if (v_any(bound > FP_FAINTEST * args->faint)) {
        vpair tangent = v_tangent(v_load2(fp_in(io, 1, x, y)));
        FpPoint ahead, behind;

        fp_locate(&ahead, &image, v_pair(tangent.y * args->distance, tangent.x * -args->distance));
        fp_locate(&behind, &image, v_pair(tangent.y * -args->distance, tangent.x * args->distance));
        if (is_tone) {
            vfloat side = v_sample1(&image, &behind), span = v_sample1(&image, &ahead) - side;
            centre.r += span * v_sharpening(args, (centre.r - side) * span, span * span, bound);
        } else {
            vpixel side = v_unzip4(v_sample4_zipped(&image, &behind));
            vpixel span = v_sub4(v_unzip4(v_sample4_zipped(&image, &ahead)), side);
            centre = v_madd4(
                centre, span,
                v_sharpening(args, v_dot3(v_sub4(centre, side), span), v_dot3(span, span), bound));
        }
    }
    if (is_tone)
        v_store(fp_out(io, x, y), centre.r);
    else
        v_store4(fp_out(io, x, y), v_opaque(centre));
}
