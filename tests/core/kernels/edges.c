/* SPDX-License-Identifier: GPL-3.0-or-later */
/* References for kernels/edges.h and kernels/shock.h. */
#include "reference.h"

/* Winnemöller et al. 2012, section 2.6 */
REFERENCE(dog_across)
{
    Vector step = unit_step(normal_at(io, 1, x, y));
    double spacing = hypot(step.x, step.y), sigmas[2] = {args->narrow_sigma, args->wide_sigma},
           blurs[2];
    int count = (int)floor_within(args->reach / spacing, 1e-5);

    for (int k = 0; k < 2; k++) {
        double sum = 0, total = 0;
        for (int i = -count; i <= count; i++) {
            sum += gaussian(i * spacing, sigmas[k]) *
                   bilinear(io, 0, x + i * step.x, y + i * step.y, 0);
            total += gaussian(i * spacing, sigmas[k]);
        }
        blurs[k] = sum / total;
    }
    out[0] = args->narrow_gain * blurs[0] - args->wide_gain * blurs[1];
}

REFERENCE(dog_combine)
{
    out[0] = args->narrow_gain * in(io, 0, x, y, 0) - args->wide_gain * in(io, 1, x, y, 0);
}

REFERENCE(superimpose)
{
    out[0] = in(io, 1, x, y, 0) < args->threshold ? 0 : in(io, 0, x, y, 0);
}

/* A step, as a ramp 1.2 pixels long. */
static double ramp(double excess, double slope)
{
    return slope > 0 ? clamp(0.5 + excess / slope / 1.2, 0, 1) : excess > 0;
}

/* Winnemöller et al. 2012, eq. 5 */
REFERENCE(tone)
{
    double u = in(io, 0, x, y, 0), slope = args->antialias ? slope_at(io, 0, x, y) : 0;
    double tone = ramp(u - args->threshold, slope);

    if (args->curve == FP_CURVE_SOFT)
        tone = u >= args->threshold
                   ? 1
                   : 1 + tanh(widened(args->steepness, slope) * (u - args->threshold));
    if (args->curve == FP_CURVE_THREE_TONE)
        tone += (1 - tone) * args->midtone * ramp(u - args->shadow_threshold, slope);
    if (args->lightness)
        tone = 100 * tone > 8 ? pow((100 * tone + 16) / 116, 3) : 100 * tone * 27 / 24389;
    out[0] = tone;
}

REFERENCE(motion)
{
    for (int c = 0; c < 3; c++) {
        double still = in(io, 0, x, y, c), sum = 0, total = 0;
        for (int i = 1; i <= args->count; i++) {
            double fading = 1 - i / (2.0 * args->count);
            sum += fading * bilinear(io, 0, x + i * (double)args->dx, y + i * (double)args->dy, c);
            total += fading;
        }
        out[c] = fmin(still, mix(still, sum / total, args->strength));
    }
    out[3] = 1;
}

/* Kyprianidis and Kang 2011, section 3.3.2. The centre's weight makes the filter's sum 0. */
REFERENCE(shock_sign)
{
    Vector step = unit_step(normal_at(io, 1, x, y));
    double spacing = hypot(step.x, step.y), sigma = args->sigma, sum = 0;
    int count = (int)floor_within(5 * sigma / spacing, 1e-5);

    for (int i = -count; i <= count; i++) {
        double t = i * spacing;
        double second_derivative =
            (t * t - sigma * sigma) / (sqrt(2 * G_PI) * pow(sigma, 5)) * gaussian(t, sigma);
        sum += sigma * sigma * second_derivative * spacing *
               (bilinear(io, 0, x + i * step.x, y + i * step.y, 0) - in(io, 0, x, y, 0));
    }
    out[0] = exceeds(fabs(sum), args->dead_zone, 1e-6) ? -copysign(args->graded ? sum : 1, sum) : 0;
    if (has(io, 2) && in(io, 2, x, y, 0) == 0)
        out[0] = 0;
}

/* The candidates are the pixels that the line passes by less than 0.99. */
/* The place of the brightest pixel beside the line across the flow, or with a negative sign the
 * darkest. */
static Vector extreme_beside(const FpIo *io, double radius, int x, int y, double sign)
{
    Vector step = unit_step(normal_at(io, 1, x, y));
    int count = (int)floor_within(radius / hypot(step.x, step.y), 1e-5), best_x = x, best_y = y;

    for (int k = -count; k <= count; k++) {
        for (int j = -count; j <= count; j++) {
            for (int i = -count; i <= count; i++) {
                if (exceeds(0.99, hypot(i - k * step.x, j - k * step.y), 1e-5) &&
                    (fabs(step.x) == 1 ? i == k * step.x : j == k * step.y) &&
                    sign * luma(io, 0, x + i, y + j) > sign * luma(io, 0, best_x, best_y)) {
                    best_x = x + i;
                    best_y = y + j;
                }
            }
        }
    }
    return (Vector){best_x, best_y};
}

REFERENCE(shock)
{
    double sign = in(io, 2, x, y, 0), share = 1;
    Vector own = extreme_beside(io, args->radius, x, y, sign), other = own;

    if (args->softness > 0) {
        share = fmin(0.5 + fabs(sign) / slope_at(io, 2, x, y) / (2 * args->softness), 1);
        other = extreme_beside(io, args->radius, x, y, -sign);
    }
    for (int c = 0; c < 3; c++)
        out[c] = mix(in(io, 0, (int)other.x, (int)other.y, c), in(io, 0, (int)own.x, (int)own.y, c),
                     share);
    out[3] = 1;
}

/* Dilation or erosion, by one-sided differences towards the side that it spreads from. */
REFERENCE(shock_upwind)
{
    double sign = in(io, 1, x, y, 0), (*extreme)(double, double) = sign > 0 ? fmax : fmin;

    for (int c = 0; c < 3; c++) {
        double u = in(io, 0, x, y, c);
        double dx = extreme(u, extreme(in(io, 0, x - 1, y, c), in(io, 0, x + 1, y, c))) - u;
        double dy = extreme(u, extreme(in(io, 0, x, y - 1, c), in(io, 0, x, y + 1, c))) - u;
        out[c] = u + args->time * sign * hypot(dx, dy);
    }
    out[3] = 1;
}

/* Kyprianidis 2013, eq. 6.1 and 6.2, with the colour tensor in place of the gradient's products. */
REFERENCE(curvature_flow)
{
#define U(i, j) in(io, 0, x + (i), y + (j), c)
    double e = 0, f = 0, g = 0;

    for (int c = 0; c < 3; c++) {
        double dx = U(1, 0) - U(-1, 0) + 0.3 * (U(1, 1) - U(-1, 1) + U(1, -1) - U(-1, -1));
        double dy = U(0, 1) - U(0, -1) + 0.3 * (U(1, 1) - U(1, -1) + U(-1, 1) - U(-1, -1));
        e += dx * dx;
        f += dx * dy;
        g += dy * dy;
    }
    if (e + g == 0)
        e = g = 1;

    /* The cosine between the isophote and the flow. */
    Vector t = tangent_at(io, 1, x, y);
    double cosine = sqrt(fmax(g * t.x * t.x - 2 * f * t.x * t.y + e * t.y * t.y, 0) / (e + g));
    double speed = mix(1, cosine, args->constraint) * (has(io, 2) ? 1 - in(io, 2, x, y, 0) : 1);

    for (int c = 0; c < 3; c++) {
        double xx = U(1, 0) - 2 * U(0, 0) + U(-1, 0), yy = U(0, 1) - 2 * U(0, 0) + U(0, -1);
        double xy = (U(1, 1) - U(1, -1) - U(-1, 1) + U(-1, -1)) / 4;
        double low = fmin(U(0, 0), fmin(fmin(U(-1, 0), U(1, 0)), fmin(U(0, -1), U(0, 1))));
        double high = fmax(U(0, 0), fmax(fmax(U(-1, 0), U(1, 0)), fmax(U(0, -1), U(0, 1))));
        out[c] = clamp(U(0, 0) + args->time * speed * (g * xx - 2 * f * xy + e * yy) / (e + g), low,
                       high);
    }
    out[3] = 1;
#undef U
}

REFERENCE(mark_contrast)
{
    out[3] = 0;
    for (int j = y - 1; j <= y + 1; j++) {
        for (int i = x - 1; i <= x + 1; i++) {
            double distance = 0;
            for (int c = 0; c < 3; c++) {
                out[c] = in(io, 0, x, y, c);
                distance = hypot(distance, in(io, 0, i, j, c) - out[c]);
            }
            out[3] = fmax(out[3], 2 * distance);
        }
    }
}

/* With the pixel at sin(a) between the two sides at -1 and 1, tan(a) grows by the steepness. */
REFERENCE(sharpen)
{
    Vector n = normal_at(io, 1, x, y);
    int channels = MIN(io->out.channels, 3);
    double half[3], length = 0, place = 0;

    for (int c = 0; c < channels; c++) {
        double ahead = bilinear(io, 0, x + n.x * args->distance, y + n.y * args->distance, c);
        double behind = bilinear(io, 0, x - n.x * args->distance, y - n.y * args->distance, c);
        half[c] = (ahead - behind) / 2;
        length = hypot(length, half[c]);
        place += (in(io, 0, x, y, c) - (ahead + behind) / 2) * half[c];
    }
    place = length > 0 ? clamp(place / square(length), -1, 1) : 0;

    double bound = channels == 3 ? in(io, 0, x, y, 3) : in(io, 0, x, y, 0) < 1;
    double steepness =
        mix(1, args->steepness, smoothstep(args->faint / 4, args->faint, fmin(2 * length, bound)));
    for (int c = 0; c < channels; c++)
        out[c] = in(io, 0, x, y, c) + half[c] * (sin(atan(steepness * tan(asin(place)))) - place);
    out[3] = 1;
}

const Case edge_cases[] = {
    CASE(dog_across, "xdog", 1, 1e-5, IN(PAIRED, FLOW), 1.4f, 2.24f, 7.001f, 22.7f, 21.7f),
    CASE(dog_across, "narrow", 1, 1e-6, IN(PAIRED, FLOW), 0.3f, 0.48f, 2.001f, 1, 0.99f),
    CASE(dog_across, "wide", 1, 1e-5, IN(PAIRED, FLOW), 6.8f, 10.9f, 33.001f, 1, 0.99f),
    CASE(dog_combine, "plain", 1, 1e-6, IN(GREY, RESPONSE), .narrow_gain = 22.7f,
         .wide_gain = 21.7f),
    CASE(superimpose, "plain", 1, 0, IN(GREY, RESPONSE), 0.4f),
    CASE(tone, "soft", 1, 1e-6, IN(RESPONSE), FP_CURVE_SOFT, 0.7f, 3),
    CASE(tone, "soft-lightness", 1, 1e-6, IN(RESPONSE), FP_CURVE_SOFT, 0.7f, 3, .lightness = 1),
    CASE(tone, "soft-antialiased", 1, 1e-6, IN(RESPONSE), FP_CURVE_SOFT, 0.7f, 100, .antialias = 1),
    CASE(tone, "hard", 1, 0, IN(RESPONSE), FP_CURVE_HARD, 0.5f),
    CASE(tone, "hard-antialiased", 1, 2e-6, IN(RESPONSE), FP_CURVE_HARD, 0.5f, .antialias = 1),
    CASE(tone, "three-tone", 1, 2e-6, IN(RESPONSE), FP_CURVE_THREE_TONE, 0.7f, 0, 0.3f, 0.6f,
         .antialias = 1),
    CASE(motion, "speed-lines", 4, 1e-6, IN(PHOTO), 0.8f, -0.55f, 20, 0.7f),
    CASE(motion, "ghosts", 4, 2e-6, IN(PHOTO), -7.3f, 4, 3, 0.45f),
    CASE(shock_sign, "plain", 1, 0, IN(PAIRED, FLOW), 1.5f, 0.005f),
    CASE(shock_sign, "masked", 1, 0, IN(PAIRED, FLOW, SHARE), 2.7f, 0.05f),
    CASE(shock_sign, "graded", 1, 1e-6, IN(PAIRED, FLOW), 1.5f, 0.005f, .graded = 1),
    CASE(shock, "antialiased", 4, 1e-6, IN(PHOTO, FLOW, RESPONSE), 2.001f, .softness = 1.4f),
    CASE(shock, "near", 4, 0, IN(PHOTO, FLOW, SIGN), 2.001f),
    CASE(shock, "far", 4, 0, IN(WIDE_PHOTO, FLOW, SIGN), 4.5f),
    CASE(shock_upwind, "plain", 4, 1e-6, IN(PHOTO, SIGN), 0.4f),
    CASE(curvature_flow, "plain", 4, 1e-6, IN(PHOTO, SMOOTH_FLOW), 0.4f, 0),
    CASE(curvature_flow, "constrained", 4, 1e-6, IN(PHOTO, SMOOTH_FLOW), 0.4f, 0.8f),
    CASE(curvature_flow, "detail", 4, 1e-6, IN(PHOTO, SMOOTH_FLOW, SHARE), 0.3f, 1),
    CASE(mark_contrast, "plain", 4, 1e-6, IN(PHOTO), 0),
    CASE(sharpen, "bounded", 4, 5e-6, IN(TRANSLUCENT, FLOW), 3.3f, 4, 0.9f),
    CASE(sharpen, "picture", 4, 5e-6, IN(PHOTO, FLOW), 3.3f, 4, 0.12f),
    CASE(sharpen, "tone", 1, 5e-6, IN(PAIRED, FLOW), 8.8f, 11.5f, 0.3f),
    {0},
};
