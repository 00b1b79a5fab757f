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
FP_SPAN_KERNEL(shock_sign, FpShockSignArgs)
{
    const float reach = 4.9999995f; /* the last float below 5 */
    FpSampler grey = fp_sampler(io, 0, 2, x, y);
    int count = fp_vectors_in(width);
    FpLine lines[FP_SPAN];
    vfloat spacings[FP_SPAN];

    for (int k = 0; k < count; k++) {
        lines[k] = fp_line_across(&grey, fp_in(io, 1, fp_vector_at(x, width, k), y));
        spacings[k] = v_spacing(&lines[k]) * (1.0f / args->sigma);
    }
    for (int k = 0; k < count; k++) {
        int own = fp_vector_at(x, width, k);
        FpGaussianSteps gaussian = fp_gaussian_steps(spacings[k]);
        grey.base = fp_in(io, 0, own, y);
        vfloat centre = 2.0f * v_load2(grey.base).x, sum = v_splat(0.0f), step = spacings[k],
               index = v_splat(1.0f), both[FP_BATCH];

        for (int first = 1, steps = FP_BATCH; steps == FP_BATCH; first += FP_BATCH) {
            steps = fp_sample_both_sides(both, &grey, &lines[k], first, step, reach);
            for (int i = 0; i < steps; i++, index += 1.0f) {
                vfloat t = step * index;
                sum += v_where(t <= reach, (t * t - 1.0f) * fp_gaussian_next(&gaussian)) *
                       (both[i] - centre);
            }
        }
        sum *= step * 0.39894228f;
        vfloat sign = v_where(v_abs(sum) > args->dead_zone, args->graded ? -sum : v_sign(-sum));
        v_store(fp_out(io, own, y),
                io->in[2].data ? v_where(v_load(fp_in(io, 2, own, y)) > 0.0f, sign) : sign);
    }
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
    vfloat spacing = v_spacing(line);

    best.a = v_luma(best) * sign;
    for (int i = 1; v_any(spacing * (float)i <= radius); i++) {
        FP_UNROLL
        for (int k = 0; k < 4; k++) {
            /* Just short of a pixel apart, so that a line through pixel centres keeps to them. */
            vfloat aside = v_floor(line->slope * (float)i + (k % 2 ? 0.99f : 0.01f));
            vfloat offset = line->major * (float)i + line->minor * aside;
            vpixel other = v_gather4(image->base,
                                     v_to_int(k / 2 ? image->lane - offset : image->lane + offset));
            other.a = v_luma(other) * sign;
            best = v_select4((other.a > best.a) & (spacing * (float)i <= radius), other, best);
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

/* The structure tensor (E, F, G) of a picture, with its lanes dealt. */
FP_INLINE vpixel v_dealt_tensor(const FP_GLOBAL float *here, ptrdiff_t stride)
{
    vfloat across[4], down[4];

    FP_UNROLL
    for (int i = 0; i < 4; i++, here += FP_LANES) {
        vfloat falling = v_load(here + stride + 4) - v_load(here - stride - 4),
               rising = v_load(here - stride + 4) - v_load(here + stride - 4);
        across[i] = v_load(here + 4) - v_load(here - 4) + 0.3f * (falling + rising);
        down[i] = v_load(here + stride) - v_load(here - stride) + 0.3f * (falling - rising);
    }
    vpixel dx = v_unzip4(v_pixel(across[0], across[1], across[2], across[3])),
           dy = v_unzip4(v_pixel(down[0], down[1], down[2], down[3]));
    return v_pixel(v_dot3(dx, dx), v_dot3(dx, dy), v_dot3(dy, dy), v_splat(0.0f));
}

/* How fast a pixel diffuses along its row, its column and its diagonals, with the lanes dealt. */
FP_INLINE vpixel v_diffusion_rates(const FpIo *io, const FpCurvatureArgs *args, int x, int y,
                                   vpixel tensor)
{
    vfloat inverse = 1.0f / (tensor.r + tensor.b + 1e-12f);
    vpair isophote = v_pair((tensor.b - tensor.r) * inverse, -2.0f * tensor.g * inverse),
          flow = v_load2(fp_in(io, 1, x, y));

    flow = v_pair(v_deal(flow.x), v_deal(flow.y));
    vfloat agreement = (isophote.x * flow.x + isophote.y * flow.y) /
                       v_sqrt(flow.x * flow.x + flow.y * flow.y + 1e-30f);
    vfloat time = v_mix(v_splat(1.0f), v_sqrt(v_max(0.5f + 0.5f * agreement, v_splat(0.0f))),
                        v_splat(args->constraint)) *
                  args->time;
    if (io->in[2].data)
        time *= 1.0f - v_deal(v_load(fp_in(io, 2, x, y)));
    return v_pixel(time * (0.5f + 0.5f * isophote.x), time * (0.5f - 0.5f * isophote.x),
                   time * 0.25f * isophote.y, v_splat(0.0f));
}

/* Diffuses a quarter of a vector's floats, as they lie in the picture. */
FP_INLINE void fp_diffuse(const FpIo *io, int x, int y, int quarter, vfloat row, vfloat column,
                          vfloat diagonals)
{
    const FP_GLOBAL float *here = fp_in(io, 0, x, y) + quarter * FP_LANES;
    ptrdiff_t stride = io->in[0].stride;
    vfloat c = v_load(here), l = v_load(here - 4), r = v_load(here + 4), a = v_load(here - stride),
           b = v_load(here + stride);
    vfloat xy = (v_load(here + stride + 4) + v_load(here - stride - 4)) -
                (v_load(here - stride + 4) + v_load(here + stride - 4));
    vfloat next = c + (l + r - 2.0f * c) * row + (a + b - 2.0f * c) * column + xy * diagonals;

    /* Central differences overshoot beside a sharp edge, and a shock would spread that into a halo.
     */
    vfloat low = v_min(v_min(v_min(l, r), v_min(a, b)), c);
    vfloat high = v_max(v_max(v_max(l, r), v_max(a, b)), c);
    vint is_alpha = ((v_to_int(v_lane_index()) + quarter * FP_LANES) & 3) == 3;
    v_store(fp_out(io, x, y) + quarter * FP_LANES,
            v_select(is_alpha, v_splat(1.0f), v_min(v_max(next, low), high)));
}

/* One step of mean curvature flow, which is diffusion along the isophote (eq. 6.1). The colours
 * share one isophote, so they do not drift apart. It is slowed where that strays from the flow
 * (input 1; eq. 6.2), and by a detail map (input 2, optional). */
FP_SPAN_KERNEL(curvature_flow, FpCurvatureArgs)
{
    ptrdiff_t stride = io->in[0].stride;
    int count = fp_vectors_in(width);
    vpixel tensors[FP_SPAN], rates[FP_SPAN];

    for (int k = 0; k < count; k++)
        tensors[k] = v_dealt_tensor(fp_in(io, 0, fp_vector_at(x, width, k), y), stride);
    for (int k = 0; k < count; k++)
        rates[k] = v_diffusion_rates(io, args, fp_vector_at(x, width, k), y, tensors[k]);
    for (int k = 0; k < count; k++) {
        int own = fp_vector_at(x, width, k);
        vpixel a = v_zip_copies(rates[k].r), b = v_zip_copies(rates[k].g),
               c = v_zip_copies(rates[k].b);

        fp_diffuse(io, own, y, 0, a.r, b.r, c.r);
        fp_diffuse(io, own, y, 1, a.g, b.g, c.g);
        fp_diffuse(io, own, y, 2, a.b, b.b, c.b);
        fp_diffuse(io, own, y, 3, a.a, b.a, c.a);
    }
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

/* A vector of pixels that may lie on an edge. A tone uses only r. */
typedef struct {
    int x;
    vpixel centre, span; /* the centre's alpha bounds the span's length */
    FpPoint ahead, behind;
    vfloat product, square;
} FpEdgePixels;

FP_INLINE void fp_store_sharpened(const FpIo *io, int x, int y, vpixel p, int is_tone)
{
    if (is_tone)
        v_store(fp_out(io, x, y), p.r);
    else
        v_store4(fp_out(io, x, y), v_opaque(p));
}

FP_INLINE void fp_span_edge(FpEdgePixels *edge, const FpSampler *image, int is_tone)
{
    if (is_tone) {
        vfloat side = v_sample1(image, &edge->behind), span = v_sample1(image, &edge->ahead) - side;
        edge->span = v_grey(span);
        edge->product = (edge->centre.r - side) * span;
        edge->square = span * span;
    } else {
        vpixel side = v_unzip4(v_sample4_zipped(image, &edge->behind));
        vpixel span = v_sub4(v_unzip4(v_sample4_zipped(image, &edge->ahead)), side);
        edge->span = v_opaque(span);
        edge->product = v_dot3(v_sub4(edge->centre, side), span);
        edge->square = v_dot3(span, span);
    }
}

FP_INLINE void fp_sharpen(const FpIo *io, const FpSharpenArgs *args, int x, int y, int width,
                          int is_tone)
{
    FpSampler image = fp_sampler(io, 0, is_tone ? 2 : 4, x, y);
    FpEdgePixels edges[FP_SPAN];
    int count = 0;

    for (int k = 0; k < fp_vectors_in(width); k++) {
        int own = fp_vector_at(x, width, k);
        vpixel centre =
            is_tone ? v_grey(v_load2(fp_in(io, 0, own, y)).x) : v_load4(fp_in(io, 0, own, y));
        if (is_tone)
            centre.a = v_where(centre.r < 1.0f, v_splat(1.0f));
        if (v_any(centre.a > FP_FAINTEST * args->faint)) {
            edges[count].x = own;
            edges[count++].centre = centre;
        } else {
            fp_store_sharpened(io, own, y, centre, is_tone);
        }
    }
    for (int k = 0; k < count; k++) {
        vpair tangent = v_tangent(v_load2(fp_in(io, 1, edges[k].x, y)));
        vpair across = v_pair(tangent.y * args->distance, tangent.x * -args->distance);
        fp_locate(&edges[k].ahead, &image, across);
        fp_locate(&edges[k].behind, &image, v_pair(-across.x, -across.y));
    }
    for (int k = 0; k < count; k++) {
        image.base = fp_in(io, 0, edges[k].x, y);
        fp_span_edge(&edges[k], &image, is_tone);
    }
    for (int k = 0; k < count; k++) {
        const FpEdgePixels *edge = &edges[k];
        vfloat shift = v_sharpening(args, edge->product, edge->square, edge->centre.a);
        fp_store_sharpened(io, edge->x, y, v_madd4(edge->centre, edge->span, shift), is_tone);
    }
}

/* The shock at full resolution, on a picture marked with its contrast or on a paired tone. An
 * enlarged pixel that lies between the values on either side of it, across the flow (input 1),
 * moves towards the nearer. An even gradient stays as it is. So do flat colour and blank paper,
 * which are most of a picture and are passed over quickly. */
FP_SPAN_KERNEL(sharpen, FpSharpenArgs)
{
    if (io->out.channels == 1)
        fp_sharpen(io, args, x, y, width, 1);
    else
        fp_sharpen(io, args, x, y, width, 0);
}
