/* SPDX-License-Identifier: GPL-3.0-or-later */
/* References for kernels/alpha.h and kernels/color.h. */
#include "reference.h"

static bool is_sound(const FpIo *io, int x, int y, bool has_alpha)
{
    for (int c = 0; c < 3 + has_alpha; c++)
        if (!isfinite(in(io, 0, x, y, c)))
            return false;
    return true;
}

REFERENCE(import)
{
    int reach = is_sound(io, x, y, args->has_alpha) ? 0 : 1;
    double own = in(io, 0, x, y, 3), sum[3] = {0}, total = 0;

    for (int j = y - reach; j <= y + reach; j++) {
        for (int i = x - reach; i <= x + reach; i++) {
            if (!is_sound(io, i, j, args->has_alpha))
                continue;
            double weight = args->has_alpha ? clamp(in(io, 0, i, j, 3), 0, 1) : 1;
            for (int c = 0; c < 3; c++)
                sum[c] += weight * clamp(in(io, 0, i, j, c), -FP_SAMPLE_LIMIT, FP_SAMPLE_LIMIT);
            total += weight;
        }
    }
    out[3] = args->has_alpha && isfinite(own) ? clamp(own, 0, 1) : 1;
    for (int c = 0; c < 3; c++)
        out[c] = out[3] * (total > 0 ? sum[c] / total : 0.5);
}

/* The surroundings make up what the pixel lacks of half their alpha. */
REFERENCE(bleed)
{
    double around = in(io, 1, x, y, 3), lacking = fmax(around / 2 - in(io, 0, x, y, 3), 0);

    for (int c = 0; c < 4; c++)
        out[c] = in(io, 0, x, y, c) + (lacking > 0 ? lacking * in(io, 1, x, y, c) / around : 0);
    for (int c = 0; args->last && c < 4; c++)
        out[c] = c == 3 ? 1 : out[3] > 0 ? out[c] / out[3] : 0.5;
}

REFERENCE(straighten)
{
    double alpha = in(io, 0, x, y, 3);

    for (int c = 0; c < 3; c++)
        out[c] = alpha > 0 ? in(io, 0, x, y, c) / alpha : 0.5;
    out[3] = clamp(alpha, 0, 1);
}

REFERENCE(restore_alpha)
{
    for (int c = 0; c < 4; c++)
        out[c] = in(io, 0, x, y, c);
    out[3] *= clamp(in(io, 1, x, y, 3), 0, 1);
}

REFERENCE(dilute)
{
    double effect = args->amount * in(io, 0, x, y, 3),
           photo = (1 - args->amount) * in(io, 1, x, y, 3);

    out[3] = effect + photo;
    for (int c = 0; c < 3; c++)
        out[c] =
            out[3] > 0
                ? (effect * in(io, 0, x, y, c) + (1 - args->amount) * in(io, 1, x, y, c)) / out[3]
                : 0.5;
}

REFERENCE(grey)
{
    double sum = args->weights.r * in(io, 0, x, y, 0) + args->weights.g * in(io, 0, x, y, 1) +
                 args->weights.b * in(io, 0, x, y, 2) + args->weights.a * in(io, 0, x, y, 3);
    out[0] = args->clamp ? clamp(sum, 0, 1) : sum;
}

REFERENCE(blend)
{
    for (int c = 0; c < io->out.channels; c++)
        out[c] = mix(in(io, 0, x, y, c), in(io, 1, x, y, c), in(io, 2, x, y, 0));
}

/* sRGB and CIE Lab under D65. */
static const double white[3] = {0.95047, 1, 1.08883};
static const double to_xyz[3][3] = {{0.4124564, 0.3575761, 0.1804375},
                                    {0.2126729, 0.7151522, 0.0721750},
                                    {0.0193339, 0.1191920, 0.9503041}};
static const double from_xyz[3][3] = {{3.2404542, -1.5371385, -0.4985314},
                                      {-0.9692660, 1.8760108, 0.0415560},
                                      {0.0556434, -0.2040259, 1.0572252}};

REFERENCE(to_lab)
{
    double f[3];

    for (int row = 0; row < 3; row++) {
        double t = 0;
        for (int c = 0; c < 3; c++) {
            double value = in(io, 0, x, y, c);
            if (args->encoded)
                value = value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
            t += to_xyz[row][c] * value / white[row];
        }
        f[row] = t > 216.0 / 24389 ? cbrt(t) : (24389.0 / 27 * t + 16) / 116;
    }
    out[0] = (116 * f[1] - 16) / 100;
    out[1] = 500 * (f[0] - f[1]) * args->chroma;
    out[2] = 200 * (f[1] - f[2]) * args->chroma;
    out[3] = 1;
}

REFERENCE(from_lab)
{
    double fy = (100 * in(io, 0, x, y, 0) + 16) / 116;
    double f[3] = {fy + in(io, 0, x, y, 1) / args->chroma / 500, fy,
                   fy - in(io, 0, x, y, 2) / args->chroma / 200};

    for (int c = 0; c < 3; c++) {
        double value = 0;
        for (int k = 0; k < 3; k++)
            value += from_xyz[c][k] * white[k] *
                     (f[k] > 6.0 / 29 ? pow(f[k], 3) : (116 * f[k] - 16) * 27 / 24389);
        if (args->encoded)
            value = value <= 0.0031308 ? 12.92 * value : 1.055 * pow(value, 1 / 2.4) - 0.055;
        out[c] = value;
    }
    out[3] = 1;
}

/* The "over" of Porter and Duff (1984). Where nothing is left, the colour is the ink's. */
REFERENCE(ink)
{
    double ink[3] = {args->ink.r, args->ink.g, args->ink.b};
    double paper[3] = {args->paper.r, args->paper.g, args->paper.b};
    double top = (1 - clamp(in(io, 0, x, y, 0), 0, 1)) * args->ink.a;
    double bottom = args->over_picture ? in(io, 1, x, y, 3) : args->paper.a;

    out[3] = top + bottom * (1 - top);
    for (int c = 0; c < 3; c++) {
        if (has(io, 1)) {
            ink[c] = mix(ink[c], in(io, 1, x, y, c), args->ink_tint);
            paper[c] = mix(paper[c], in(io, 1, x, y, c), args->over_picture ? 1 : args->paper_tint);
        }
        out[c] = out[3] > 0 ? (ink[c] * top + paper[c] * bottom * (1 - top)) / out[3] : ink[c];
    }
}

#define INK .ink = {0.1f, 0.2f, 0.4f, 0.9f}
#define PAPER(alpha) .paper = {0.9f, 0.8f, 0.7f, alpha}

const Case color_cases[] = {
    CASE(import, "opaque", 4, 1e-6, IN(BROKEN_PHOTO), .has_alpha = 0),
    CASE(import, "alpha", 4, 1e-6, IN(BROKEN_PHOTO), .has_alpha = 1),
    CASE(bleed, "coarse", 4, 1e-6, IN(CUT_OUT, SOFT_PHOTO), .last = 0),
    CASE(bleed, "last", 4, 1e-6, IN(CUT_OUT, SOFT_PHOTO), .last = 1),
    CASE(bleed, "alone", 4, 1e-6, IN(CUT_OUT, CUT_OUT), .last = 1),
    CASE(straighten, "cut-out", 4, 1e-6, IN(CUT_OUT), 0),
    CASE(straighten, "overshoot", 4, 1e-6, IN(WIDE_PHOTO), 0),
    CASE(restore_alpha, "plain", 4, 1e-6, IN(PHOTO, WIDE_PHOTO), 0),
    CASE(dilute, "opaque", 4, 1e-6, IN(PHOTO, CUT_OUT), 0.3f),
    CASE(dilute, "translucent", 4, 1e-6, IN(TRANSLUCENT, CUT_OUT), 0.8f),
    CASE(grey, "plain", 1, 1e-6, IN(WIDE_PHOTO), {0.5f, -0.2f, 0.3f, 0.7f}),
    CASE(grey, "clamped", 1, 1e-6, IN(WIDE_PHOTO), FP_LUMA_WEIGHTS, .clamp = 1),
    CASE(blend, "grey", 1, 1e-6, IN(GREY, RESPONSE, SHARE), 0),
    CASE(blend, "colour", 4, 1e-6, IN(PHOTO, WIDE_PHOTO, SHARE), 0),
    CASE(to_lab, "encoded", 4, 2e-5, IN(WIDE_PHOTO), .encoded = 1, .chroma = 1 / 254.0f),
    CASE(to_lab, "as-stored", 4, 2e-5, IN(WIDE_PHOTO), .encoded = 0, .chroma = 0.01f),
    CASE(from_lab, "encoded", 4, 1e-5, IN(LAB), .encoded = 1, .chroma = 1 / 254.0f),
    CASE(from_lab, "as-stored", 4, 2e-6, IN(LAB), .encoded = 0, .chroma = 0.01f),
    CASE(ink, "paper", 4, 1e-6, IN(RESPONSE), INK, PAPER(1)),
    CASE(ink, "transparent", 4, 1e-6, IN(SHARE), INK, PAPER(0)),
    CASE(ink, "tinted", 4, 1e-6, IN(RESPONSE, PHOTO), INK, PAPER(0.6f), .ink_tint = 0.7f,
         .paper_tint = 0.2f),
    CASE(ink, "over-picture", 4, 1e-6, IN(RESPONSE, TRANSLUCENT), INK, .ink_tint = 0.3f,
         .over_picture = 1),
    {0},
};
