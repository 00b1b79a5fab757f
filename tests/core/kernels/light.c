/* SPDX-License-Identifier: GPL-3.0-or-later */
/* References for kernels/light.h, prune.h and bands.h. */
#include "painter.h"

static double octaves(const FpIo *io, int input, int x, int y)
{
    return log2(clamp(luma(io, input, x, y), 0, 1) + 0.055);
}

REFERENCE(light_moments)
{
    out[0] = octaves(io, 0, x, y);
    out[1] = square(out[0]);
    out[2] = pow(2, 8 * out[0]);
    out[3] = 1;
}

/* He et al. 2010, eqs. 5 and 6, with the picture as its own guide. */
REFERENCE(light_model)
{
    double mean = in(io, 0, x, y, 0), variance = fmax(in(io, 0, x, y, 1) - square(mean), 0);

    out[0] = variance / (variance + args->edge);
    out[1] = mean - out[0] * mean;
    out[2] = log2(fmax(in(io, 1, x, y, 2), 1e-12)) / 8;
    out[3] = 1;
}

REFERENCE(even_light)
{
    double own = octaves(io, 1, x, y), surface = in(io, 2, x, y, 0) * own + in(io, 2, x, y, 1);
    double exposure = args->exposure * clamp(args->white - in(io, 2, x, y, 2), 0, args->most);
    double lack = args->middle - (surface + exposure);
    double lift = fmin(exposure + args->shadows * (lack + hypot(lack, 0.2)) / 2, args->most);
    double gain = pow(2, lift + args->modeling * (own - surface));
    double brightest = fmax(fmax(in(io, 1, x, y, 0), in(io, 1, x, y, 1)), in(io, 1, x, y, 2));
    double peak = clamp((luma(io, 1, x, y) + brightest) / 2, 0, 1);
    double real =
        smoothstep(args->grain, 3 * args->grain, fabs(luma(io, 0, x, y) - luma(io, 1, x, y)));

    gain /= pow(1 + (pow(gain, 4) - 1) * pow(peak, 4), 0.25);
    for (int c = 0; c < 3; c++)
        out[c] = gain * in(io, 1, x, y, c) +
                 mix(1, gain, real) * (in(io, 0, x, y, c) - in(io, 1, x, y, c));
    out[3] = 1;
}

REFERENCE(vivid)
{
    static const double stain[] = {0.05, 0.02, 0}, filter[] = {0.97, 0.89, 0.72};
    Quad colour = quad_at(io, 0, x, y);

    colour = saturated(colour, 1 + args->strength, 1 - 0.75 * skin_of(colour));
    for (int c = 0; c < 3; c++)
        out[c] = mix(colour.c[c], stain[c] + filter[c] * colour.c[c], args->varnish);
    out[3] = 1;
}

REFERENCE(furrow)
{
    double hue = 0, light = 0;

    for (int dx = 0, dy = 1; dx < 2; dx++, dy--) {
        double change = luma(io, 1, x + dx, y + dy) - luma(io, 1, x - dx, y - dy);
        light += square(change / 2);
        for (int c = 0; c < 3; c++)
            hue +=
                square((in(io, 1, x + dx, y + dy, c) - in(io, 1, x - dx, y - dy, c) - change) / 2);
    }
    out[0] = in(io, 0, x, y, 0) - args->depth * hue / (hue + 8 * light + square(args->knee));
}

REFERENCE(edge_root)
{
    for (int c = 0; c < 4; c++)
        out[c] = sqrt(fabs(in(io, 0, x, y, 0)));
}

REFERENCE(salience)
{
    double laplacian = in(io, 2, x - 1, y, 0) + in(io, 2, x + 1, y, 0) + in(io, 2, x, y - 1, 0) +
                       in(io, 2, x, y + 1, 0) - 4 * in(io, 2, x, y, 0);
    double agreed = args->slope * slope_at(io, 2, x, y) + args->ridge * fmax(laplacian, 0);
    double bar = args->faint + args->clutter * square(in(io, 1, x, y, 0));

    if (has(io, 3))
        bar *= mix(args->lenience, 1, skin_of(quad_at(io, 3, x, y)));
    out[0] = clamp(sqrt(fabs(in(io, 0, x, y, 0)) * agreed) / bar - 0.5, 0, 1);
}

REFERENCE(prune)
{
    double edge = in(io, 0, x, y, 0), kept = clamp(fabs(edge) / args->faint - 1, 0, 1);

    if (has(io, 2))
        kept *= smoothstep(0.5, 0.95, in(io, 2, x, y, 0));
    out[0] = args->tone_gain * in(io, 1, x, y, 0) +
             (edge > 0 ? args->halo_gain : args->edge_gain) * kept * edge;
}

REFERENCE(fill_features)
{
    double centre = in(io, 1, x, y, 0), lighter = 0;

    for (int i = 0; i < 4; i++) {
        int dx = (int)lround(args->distance * cos(i * G_PI / 4)),
            dy = (int)lround(args->distance * sin(i * G_PI / 4));
        lighter +=
            fmax(fmin(in(io, 1, x + dx, y + dy, 0), in(io, 1, x - dx, y - dy, 0)) - centre, 0) / 4;
    }
    out[0] = fmin(in(io, 0, x, y, 0),
                  args->gain * (args->darkness - lighter / (fmax(centre, 0) + lighter + 0.1)));
}

static double natural_chroma(double lightness)
{
    return (clamp(lightness, 0, 1) + 0.16) * (1.25 - clamp(lightness, 0, 1));
}

REFERENCE(quantize)
{
    double lightness = 100 * in(io, 0, x, y, 0), half = args->step / 2, chroma = 1;
    double nearest = args->step * round(lightness / args->step);
    double phi = widened(args->steepness, args->antialias ? 100 * slope_at(io, 0, x, y) : 0);

    out[0] = (nearest + half * tanh(phi * (lightness - nearest)) / tanh(phi * half)) / 100;
    if (has(io, 1)) {
        out[0] = mix(lightness / 100, out[0], in(io, 1, x, y, 0));
        chroma = mix(1, natural_chroma(out[0]) / natural_chroma(lightness / 100), args->adaptive);
    }
    out[1] = chroma * in(io, 0, x, y, 1);
    out[2] = chroma * in(io, 0, x, y, 2);
    out[3] = in(io, 0, x, y, 3);
}

REFERENCE(band_share)
{
    double turning = smoothstep(0.3 * args->gentle, args->gentle, slope_at(io, 0, x, y));
    double feature = smoothstep(0.4 * args->feature, args->feature, in(io, 1, x, y, 0));

    out[0] = mix(1, turning * (1 - feature), args->adaptive);
}

const Case light_cases[] = {
    CASE(light_moments, "plain", 4, 1e-5, IN(WIDE_PHOTO), 0),
    CASE(light_model, "plain", 4, 2e-6, IN(PHOTO, WIDE_PHOTO), .edge = 0.15f),
    CASE(even_light, "plain", 4, 5e-6, IN(PHOTO, SOFT_PHOTO, LAB), .exposure = 0.8f, .white = 0.3f,
         .shadows = 0.5f, .middle = -0.2f, .modeling = 0.6f, .most = 0.6f, .grain = 0.05f),
    CASE(vivid, "plain", 4, 2e-6, IN(PHOTO), .strength = 0.8f, .varnish = 0.4f),
    CASE(furrow, "plain", 1, 2e-6, IN(GREY, PHOTO), .depth = 0.5f, .knee = 0.02f),
    CASE(edge_root, "plain", 4, 1e-6, IN(RESPONSE), 0),
    CASE(salience, "plain", 1, 2e-5, IN(RESPONSE, SHARE, GREY), 0.1f, 0.3f, 1.2f, 0.7f),
    CASE(salience, "skin", 1, 2e-5, IN(RESPONSE, SHARE, GREY, SOFT_PHOTO), 0.1f, 0.3f, 1.2f, 0.7f,
         .lenience = 0.6f),
    CASE(prune, "faint", 1, 2e-6, IN(RESPONSE, GREY), 0.1f, 0.5f, 3, 1),
    CASE(prune, "salient", 1, 2e-6, IN(RESPONSE, GREY, SHARE), 0.1f, 0.5f, 3, 1),
    CASE(fill_features, "plain", 1, 2e-6, IN(RESPONSE, GREY), 7, 0.2f, 3),
    CASE(quantize, "hard", 4, 5e-6, IN(LAB), 12.5f, 3.4f),
    CASE(quantize, "gentle", 4, 1e-6, IN(LAB), 20, 0.05f),
    CASE(quantize, "antialiased", 4, 1e-6, IN(PHOTO), 12.5f, 3.4f, .antialias = 1),
    CASE(quantize, "shared", 4, 5e-6, IN(LAB, SHARE), 12.5f, 3.4f, .adaptive = 0.8f),
    CASE(band_share, "plain", 1, 2e-6, IN(GREY, SHARE), 0.8f, 0.1f, 0.9f),
    {0},
};
