/* SPDX-License-Identifier: GPL-3.0-or-later */
/* References for kernels/soak.h, glaze.h and wash.h. */
#include "painter.h"

static Quad fractal(Vector at, int octaves, double roughness, uint32_t seed)
{
    Quad sum = grey_of(0);

    for (int octave = 0; octave < octaves; octave++) {
        at = octave ? in_frame(at, 1.6, 1.2) : in_frame(at, 0.8, 0.6);
        at = (Vector){at.x + 0.37, at.y + 0.61};
        for (int j = (int)floor(at.y); j < at.y + 1; j++)
            for (int i = (int)floor(at.x); i < at.x + 1; i++)
                for (int c = 0; c < 4; c++)
                    sum.c[c] += pow(roughness, octave) * dice(i, j, 8 * seed + octave, c) *
                                smoothstep(1, 0, fabs(at.x - i)) * smoothstep(1, 0, fabs(at.y - j));
    }
    return sum;
}

static double density(double value)
{
    return -log2(mix(0.06, 1, clamp(value, 0, 1)));
}

/* Beer and Lambert's law, with a black that is not quite opaque. */
static double denser(double value, double times)
{
    double within = clamp(value, 0, 1);
    return (pow(mix(0.06, 1, within), times) - 0.06) / 0.94 + (value - within);
}

static double glazes_for(Quad colour)
{
    return log2(0.15 + density(mix(luma_of(colour), least_of(colour), 0.3))) / FP_GLAZE_STEP;
}

static Quad bled(const FpIo *io, int x, int y, Quad own, double wet, double turn, double reach)
{
    Quad mean = own;
    double total = 1;

    for (int i = 0; i < 6; i++) {
        double angle = TURN * turn + i * atan2(0.675, -0.737),
               distance = reach * mix(0.4, 1, i / 5.0) * pow(hypot(0.675, 0.737), i);
        Quad other = quad_at(io, 0, x + distance * cos(angle), y + distance * sin(angle));
        double darker = luma_of(own) - luma_of(other);
        double weight =
            wet * clamp(0.3 + 3 * darker, 0.05, 0.6) * (1 - smoothstep(0.2, 0.45, fabs(darker)));

        total += weight;
        mean = mixed(mean, other, weight / total);
    }
    return mean;
}

static double strength(double pigment, double own, double around)
{
    double octaves = 3.2 * (own - around) / (own + around + 0.1) -
                     (1.6 * fmin(around, 0.55) - 0.2) / (0.3 + own) - 0.14 * around;
    return pigment >= 1 ? pigment : pigment * exp2((1 - pigment) * octaves);
}

REFERENCE(soak)
{
    Quad ripple = fractal(centre_of(x, y, 17), 4, 0.6, 4 * args->seed),
         patch = fractal(centre_of(x, y, 95), 3, 0.5, 4 * args->seed + 1);
    double prominence = in(io, 2, x, y, 0),
           sway = args->wobble * FP_WOBBLE_REACH * mix(1, 0.25, prominence);
    Vector at = {x + sway * clamp(ripple.c[0], -1, 1), y + sway * clamp(ripple.c[1], -1, 1)};
    Quad colour = mixed(quad_at(io, 0, at.x, at.y), quad_at(io, 1, at.x, at.y), prominence);

    double skin = skin_of(colour);
    double wet = smoothstep(0.45, 0.9, patch.c[0] + 1.1 * args->wetness) * (1 - prominence) *
                 fmin(4 * args->wetness, 1);
    colour = bled(io, x, y, colour, wet, 0.7 * ripple.c[2] + patch.c[1],
                  wet * FP_BLEED_REACH * mix(1, 0.5, skin) * clamp(0.55 + 0.7 * ripple.c[3], 0, 1));

    double times = strength(args->pigment, density(luma_of(colour)), density(in(io, 3, x, y, 0)));
    if (args->margin.width > 0) {
        double inset = inset_of(&args->margin, centre_of(x, y, 1)) + 0.5 * patch.c[2] +
                       0.12 * ripple.c[2] - 0.6;
        times *= mix(smoothstep(0, 0.12, inset),
                     smoothstep(0, 2.5, inset * fmax(1 + 1.5 * patch.c[3], 0.4)), 0.6);
    }

    double greyness = 1 / (1 + 40 * square(distance_between(colour, grey_of(luma_of(colour)))));
    colour = saturated(colour, args->saturation, 0.55 + 1.5 * greyness);
    double variation = args->variation * coloured(colour);
    double stray = variation * mix(1, 0.4, prominence) * (0.5 + greyness) * mix(1, 0.6, skin);
    double warmer = stray * (0.55 * patch.c[2] - 0.05 * greyness),
           greener = 0.2 * stray * (patch.c[3] - 0.15) -
                     variation * skin * (0.08 + 0.2 * fmax(patch.c[3], 0));
    double octaves[] = {-warmer, -greener, warmer};

    for (int c = 0; c < 3; c++)
        out[c] = denser(colour.c[c], times * exp2(octaves[c]));
    out[3] = wet;
}

REFERENCE(clouds)
{
    Quad noise = fractal(centre_of(x, y, args->size), 4, 0.75, 4 * args->seed + 2);
    memcpy(out, noise.c, sizeof noise.c);
}

REFERENCE(glaze_levels)
{
    Quad colour = quad_at(io, 0, x, y), hand = quad_at(io, 3, x, y);
    double prominence = in(io, 1, x, y, 0), darker = in(io, 2, x, y, 0), skin = skin_of(colour);
    double dabs = darker * (1 - prominence) * mix(1, 0.3, colour.c[3]) * mix(1, 0.5, skin);
    double stray = args->looseness * mix(1, 0.4, prominence) * mix(1, 0.5, skin);

    dabs = clamp(2 * dabs * smoothstep(0, 0.25, fabs(dabs)), -1.4, 1.4);
    for (int set = 0; set < 3; set++)
        out[set] = (glazes_for(colour) + dabs + set) / 3 + 0.6 * stray * hand.c[set];

    double gaps = 14 * clamp(-darker, 0, 0.8) * smoothstep(-0.2, 0.3, hand.c[3]) * (1 - skin);
    double bare = args->highlights * (1 + stray * (hand.c[3] + gaps));
    out[3] = args->highlights > 0 ? clamp(1 + 2 * (1 - least_of(colour) - bare), 0.5, 1.5) : 1.5;
}

/* The mean of the whole part over a ramp as wide as a pixel. */
REFERENCE(terrace)
{
    for (int c = 0; c < 4; c++) {
        double rise = clamp(hypot(in(io, 0, x + 1, y, c) - in(io, 0, x - 1, y, c),
                                  in(io, 0, x, y + 1, c) - in(io, 0, x, y - 1, c)) /
                                2,
                            1e-3, 1);
        double top = in(io, 0, x, y, c) + rise / 2;
        out[c] = floor(top) - 1 + fmin((top - floor(top)) / rise, 1);
    }
}

REFERENCE(pool)
{
    Quad flow = fractal(centre_of(x, y, 130), 7, 0.56, 4 * args->seed + 3),
         colour = quad_at(io, 2, x, y);
    double wet = colour.c[3], prominence = in(io, 3, x, y, 0), front = flow.c[2] - 0.22, drawn = 0;
    double rims = args->edge_darkening * mix(1, 0.15, wet) * mix(1, 0.5, prominence) *
                  clamp(1 + 1.5 * flow.c[1], 0.1, 2);
    double bloom = mix(0.55 * exp2(-14 * fabs(front)), -0.15 - 0.5 * exp2(-6 * fabs(front)),
                       smoothstep(-0.01, 0.04, front));
    double stains = 1.4 * args->unevenness * flow.c[0] +
                    1.8 * args->blooms * bloom * square(wet) * (1 - skin_of(colour));
    Vector slope = {0, 0};

    for (int set = 0; set < 3; set++) {
        slope.x += (in(io, 0, x + 1, y, set) - in(io, 0, x - 1, y, set)) / 2;
        slope.y += (in(io, 0, x, y + 1, set) - in(io, 0, x, y - 1, set)) / 2;
    }
    double gentle = 1 - smoothstep(0.5, 1.1, hypot(slope.x, slope.y));
    for (int c = 0; c < 4; c++)
        drawn += (c < 3 ? 1 : 2) * fmax(in(io, 0, x, y, c) - in(io, 1, x, y, c), 0);
    out[0] = 0.9 * rims * fmin(drawn, 0.7) +
             stains * mix(1, 0.4, prominence) * mix(1, 0.5, skin_of(colour));
    out[1] = gentle * args->layering * mix(1, 0.55, prominence) * mix(1, 0.4, wet);
    out[2] = wet;
    out[3] = gentle * rims;
}

REFERENCE(tooth)
{
    if (has(io, 0)) {
        out[0] = clamp(10 * (in(io, 0, x, y, 0) - in(io, 1, x, y, 0)), -0.7, 0.7);
        out[1] = -out[0];
        return;
    }
    Vector at = centre_of(x, y, args->magnification);
    double bumps =
        value_noise((Vector){0.2 * at.x + 0.11 * at.y, 0.24 * at.y - 0.13 * at.x}, 4 * args->seed);
    double pits = value_noise(in_frame(at, 0.22, -0.41), 4 * args->seed + 1);
    double specks = value_noise(in_frame(at, 1.5, 0.5), 4 * args->seed + 2) *
                    fmin(0.3 * args->magnification, 1.2);

    out[0] = 0.8 * bumps + 0.55 * pits + 0.15 * specks;
    out[1] = -0.5 * bumps - 0.7 * pits - specks * (0.8 - pits);
}

REFERENCE(wash)
{
    Quad colour = quad_at(io, 0, x, y), pool = quad_at(io, 2, x, y);
    double shift = clamp(5 * args->roughness * in(io, 3, x, y, 0), -1, 1), count[4], rim = 0;

    for (int set = 0; set < 4; set++) {
        double whole = floor(in(io, 1, x, y, set)), part = in(io, 1, x, y, set) - whole;
        double steepness = mix(1, 2.6 * args->magnification, set < 3 ? square(1 - pool.c[2]) : 1);

        part += (set < 3 ? 1 : 1.9) * shift * part * (1 - part);
        double inside = clamp(0.5 + steepness * (part - 0.5), 0, 1);
        count[set] = whole + inside;
        rim += (set < 3 ? 1 : 1.5) * inside * square(fmin(2 * (1 - part), 1));
    }

    double glazes = count[0] + count[1] + count[2];
    double octaves =
        pool.c[0] +
        FP_GLAZE_STEP * pool.c[1] * clamp(glazes + 0.5 - glazes_for(colour), -1.5, 1.5) +
        1.15 * pool.c[3] * fmin(rim, 1.5) +
        args->granulation * in(io, 3, x, y, 1) / (1 + density(luma_of(colour)) / 2);
    double slope = args->magnification * (in(io, 3, x + 1, y + 1, 0) - in(io, 3, x - 1, y - 1, 0));
    double paper[] = {args->paper.r, args->paper.g, args->paper.b};

    for (int c = 0; c < 3; c++) {
        double ahead = c == 1 ? 0 : clamp(count[c] - (glazes + c - 1) / 3, -1, 1);
        double painted =
            denser(colour.c[c], exp2(octaves) * (1 + 0.16 * pool.c[1] * coloured(colour) * ahead));
        out[c] =
            mix(1, painted, count[3]) * paper[c] * (1 + args->roughness * (0.06 * slope - 0.02));
    }
    out[3] = 1;
}

const Case watercolor_cases[] = {
    CASE(soak, "dry", 4, 2e-5, IN(SOFT_PHOTO, WIDE_PHOTO, SHARE, GREY), 0, 0, 1.3f, 0.6f, 0.3f),
    CASE(soak, "wet", 4, 5e-4, IN(SOFT_PHOTO, PHOTO, SHARE, GREY), 0.8f, 0.7f, 0.6f, 1.4f, 0.8f,
         SOME_MARGIN, 5),
    CASE(clouds, "plain", 4, 1e-5, IN(ABSENT), 11, 3),
    CASE(glaze_levels, "highlights", 4, 2e-5, IN(PHOTO, SHARE, RESPONSE, LAB), 0.8f, 0.2f),
    CASE(glaze_levels, "gaps", 4, 2e-5, IN(PHOTO, SHARE, SIGN, LAB), 0.5f, 0.12f),
    CASE(glaze_levels, "covered", 4, 2e-5, IN(PHOTO, SHARE, SIGN, LAB), 0.5f, 0),
    CASE(terrace, "steep", 4, 1e-5, IN(WIDE_PHOTO), 0),
    CASE(terrace, "gentle", 4, 1e-5, IN(LAB), 0),
    CASE(pool, "plain", 4, 5e-5, IN(PHOTO, SOFT_PHOTO, TRANSLUCENT, SHARE), 0.8f, 0.6f, 0.7f, 0.9f,
         2),
    CASE(tooth, "made", 2, 3e-5, IN(ABSENT), 1, 4),
    CASE(tooth, "enlarged", 2, 3e-5, IN(ABSENT), 5.5f, 4),
    CASE(tooth, "scanned", 2, 1e-6, IN(GREY, RESPONSE), 1),
    CASE(wash, "plain", 4, 2e-5, IN(PHOTO, TRANSLUCENT, SOFT_PHOTO, TANGENT), 1, 0.5f, 0.15f,
         {1, 0.9f, 0.8f, 1}),
    CASE(wash, "enlarged", 4, 5e-5, IN(WIDE_PHOTO, LAB, TRANSLUCENT, TANGENT), 4.5f, 0.9f, 0.6f,
         {1, 1, 1, 1}),
    {0},
};
