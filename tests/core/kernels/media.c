/* SPDX-License-Identifier: GPL-3.0-or-later */
/* References for kernels/media.h and marks.h. As in surface.c, the patterns come from no paper, so
 * their constants are repeated here. */
#include "painter.h"

static double fibres(Vector at, double c, double s, double length, double width, uint32_t seed)
{
    at = in_frame(at, c, s);
    return value_noise((Vector){at.x / length, at.y / width}, seed);
}

REFERENCE(ink_wash)
{
    Vector at = centre_of(x, y, args->size), fine = centre_of(x, y, args->magnification);
    uint32_t seed = 8U * args->seed;
    double ink = 1 - clamp(in(io, 0, x, y, 0), 0, 1);
    double pools = fibres(at, 0.8, -0.6, 16, 9, seed),
           grain = fibres(fine, 0.92, 0.39, 2, 1.6, seed + 2);
    double wobble = 0.5 * pools + 0.2 * fibres(at, 0.6, 0.8, 3.5, 3, seed + 1) + 0.07 * grain;
    double depth = FP_WASHES * ink + 0.5 + wobble * fmin(8 * ink, 1), within = depth - floor(depth);
    double bleed =
        fmin(0.03 + 1.5 * FP_WASHES * slope_at(io, 0, x, y) + 0.6 * smoothstep(0, 0.4, pools), 1);
    double top = fmin(within / bleed, 1) * (1 + 0.45 * (1 - bleed) * smoothstep(0.35, 0, within));

    ink = fmin(mix(ink, fmax(floor(depth) - 1 + top, 0) / FP_WASHES, 0.55), 1);
    out[0] = (1 - ink) * (1 - 0.3 * ink * (grain - pools));
}

REFERENCE(dry_medium)
{
    Vector at = centre_of(x, y, args->size), fine = centre_of(x, y, args->magnification);
    uint32_t seed = 8U * args->seed;
    double paper = clamp(in(io, 0, x, y, 0), 0, 1), ink = 1 - paper;

    at.x += 3 * fibres(at, 0.8, 0.6, 22, 22, seed);
    double strokes = fibres(at, 0.57, -0.82, 8, 0.36, seed + 1) +
                     0.7 * fibres(at, 0.71, -0.71, 12, 0.8, seed + 2) +
                     1.2 * ink * fibres(at, 0.94, -0.34, 7, 0.4, seed + 3);
    double tooth = fibres(fine, 0.92, 0.39, 1.5, 1.1, seed + 4) +
                   0.5 * fibres(fine, 0.6, -0.8, 3.3, 2.3, seed + 5);
    double grit = fibres(centre_of(x, y, 1), 0.8, -0.6, 2.4, 1.5, seed + 6);
    double unevenness = args->streaks * strokes + args->tooth * tooth + args->grit * grit;
    double open = paper * ink / (0.15 + 2 * paper * ink);

    out[0] = clamp(paper - open * unevenness, 0, 1);
}

/* The paper that lines of this width leave. */
static double between_lines(double phase, double width, double pixel)
{
    return 1 - clamp(width + (width / 2 - fabs(remainder(phase - 0.5, 1))) / pixel, 0, 1);
}

REFERENCE(engrave)
{
    Vector at = centre_of(x, y, args->size);
    double paper = clamp(in(io, 0, x, y, 0), 0, 1), relief = clamp(in(io, 1, x, y, 0), 0, 1);
    double pixel = fmin(1.3 / args->size, 1), crossed = 0.75 * smoothstep(0.65, 0, paper);

    out[0] =
        between_lines(0.34 * at.x + 0.94 * at.y + 5 * relief, 1 - paper / (1 - crossed), pixel) *
        between_lines(0.82 * at.x - 0.57 * at.y - 3 * relief, crossed, pixel);
}

REFERENCE(halftone)
{
    Vector at = centre_of(x, y, args->size * G_SQRT2);
    double paper = clamp(in(io, 0, x, y, 0), 0, 1), pixel = fmin(1.6 / args->size, 1);
    double spot = (1 + sin(TURN * at.x) * cos(TURN * at.y)) / 2;

    double threshold = 0.5 + (paper - 0.5) * mix(0.3, 1, fabs(2 * paper - 1));

    out[0] = clamp(paper + (threshold - spot) / pixel, 0, 1);
}

REFERENCE(carve)
{
    out[0] = in(io, 0, x, y, 0) + args->depth * tanh(args->gain * in(io, 1, x, y, 0));
}

REFERENCE(place_marks)
{
    Vector centre = {0.5 + dice(x, y, args->seed, 0), 0.5 + dice(x, y, args->seed, 1)};
    Vector at = {(x + centre.x) * args->ratio, (y + centre.y) * args->ratio};
    int column = (int)floor_within(at.x, 1e-4), row = (int)floor_within(at.y, 1e-4);
    double turn = TURN * args->scatter * dice(x, y, args->seed, 2), change = 0;
    Vector along = in_frame(tangent_at(io, 1, column, row), cos(turn), sin(turn));
    const Vector ends[] = {along, {-0.4 * along.y, 0.4 * along.x}};

    for (int end = 0; end < 4; end++) {
        double reach = end % 2 ? -args->ratio : args->ratio, sum = 0;
        int i = (int)floor_within(at.x + reach * ends[end / 2].x, 1e-3),
            j = (int)floor_within(at.y + reach * ends[end / 2].y, 1e-3);
        for (int c = 0; c < 3; c++)
            sum += square(in(io, 0, i, j, c) - in(io, 0, column, row, c));
        change = fmax(change, sqrt(sum));
    }
    for (int c = 0; c < 3; c++)
        out[c] = in(io, 0, column, row, c);
    out[3] = smoothstep(2 * args->tolerance, args->tolerance, change) *
             (has(io, 2) ? 1 - in(io, 2, column, row, 0) : 1);
    out[4] = centre.x;
    out[5] = centre.y;
    out[6] = along.x;
    out[7] = along.y;
}

void sample_mark(int column, int row, double *out)
{
    for (int c = 0; c < 3; c++)
        out[c] = 0.5 + 0.4 * dice(column, row, 1, c);
    out[3] = fmin(1.2 + dice(column, row, 1, 3), 1);
    out[4] = 0.5 + dice(column, row, 2, 0);
    out[5] = 0.5 + dice(column, row, 2, 1);
    out[6] = cos(TURN * dice(column, row, 2, 2));
    out[7] = sin(TURN * dice(column, row, 2, 2));
}

static void lay_mark(const FpIo *io, const FpLayMarksArgs *args, int x, int y, int column, int row,
                     double *paint)
{
    Vector at = centre_of(x, y, args->size),
           along = {in(io, 1, column, row, 6), in(io, 1, column, row, 7)};
    double traits[4], distance = 0;

    at = in_frame(
        (Vector){at.x - column - in(io, 1, column, row, 4), at.y - row - in(io, 1, column, row, 5)},
        along.x, along.y);
    for (int i = 0; i < 4; i++)
        traits[i] = dice(column, row, args->seed + 2, i);
    double half_width = 0.44 + 0.2 * traits[0], t = at.x / FP_MARK_HALF_LENGTH;
    double across = (at.y + 0.4 * traits[1] * (t * t - 0.4)) / half_width,
           phase = across + 9 * traits[2];
    double load = 0.3 * sin(TURN * (2.3 * phase + 0.1 * t)) + 0.2 * sin(TURN * 0.87 * phase);
    double side = half_width * (1 - 0.3 * pow(t, 4) - fabs(across));
    double end = FP_MARK_HALF_LENGTH * (0.84 + 0.2 * load - fabs(t));
    double depth = mix(0.4, 1, clamp(1.6 * luma(io, 1, column, row), 0, 1));

    for (int c = 0; c < 3; c++)
        distance = hypot(distance, (in(io, 1, column, row, c) - in(io, 0, x, y, c)) /
                                       (depth * args->tolerance));
    depth *= 1 - 0.4 * skin_of(quad_at(io, 1, column, row));
    double cover = clamp(0.8 * args->size * fmin(side, end), 0, 1) * in(io, 1, column, row, 3) *
                   smoothstep(3.5, 1.5, distance);
    double rim = smoothstep(0.16, 0, side) * copysign(1, across) *
                 (along.x * args->light_y - along.y * args->light_x);
    double value = args->variety * traits[3] + args->bristles * load + rim;
    double warmth = 0.35 * args->variety * dice(column, row, args->seed + 3, 0);

    for (int c = 0; c < 3; c++)
        paint[c] =
            mix(paint[c],
                mix(in(io, 0, x, y, c), in(io, 1, column, row, c), smoothstep(1.6, 0.7, distance)) +
                    depth * (value + (1 - c) * warmth),
                cover);
}

/* Every mark nearby, however far it reaches. */
REFERENCE(lay_marks)
{
    Vector at = centre_of(x, y, args->size);
    double paint[3] = {in(io, 0, x, y, 0), in(io, 0, x, y, 1), in(io, 0, x, y, 2)};

    for (int turn = 0; turn < 16; turn++)
        for (int row = (int)at.y - 4; row <= at.y + 4; row++)
            for (int column = (int)at.x - 4; column <= at.x + 4; column++)
                if ((row & 3) * 4 + (3 * column & 3) == turn * 7 % 16)
                    lay_mark(io, args, x, y, column, row, paint);
    for (int c = 0; c < 3; c++)
        out[c] = mix(in(io, 0, x, y, c), paint[c], args->opacity);
    out[3] = 1;
}

const Case media_cases[] = {
    CASE(ink_wash, "plain", 1, 2e-5, IN(GREY), 2.5f, 1.3f, .seed = 2),
    CASE(dry_medium, "plain", 1, 2e-5, IN(RESPONSE), 2.5f, 1.3f, 0.5f, 0.7f, .seed = 2,
         .grit = 0.4f),
    CASE(engrave, "plain", 1, 2e-5, IN(RESPONSE, GREY), .size = 5),
    CASE(halftone, "plain", 1, 5e-4, IN(RESPONSE), .size = 5),
    CASE(carve, "plain", 1, 2e-6, IN(GREY, RESPONSE), .gain = 2, .depth = 3),
    CASE(place_marks, "plain", 8, 2e-4, IN(PHOTO, SMOOTH_FLOW), 2.3f, 0.25f, 0.1f, .seed = 4),
    CASE(place_marks, "detail", 8, 2e-4, IN(PHOTO, SMOOTH_FLOW, SHARE), 1.7f, 0.25f, 0.1f),
    CASE(lay_marks, "plain", 4, 2e-4, IN(SOFT_PHOTO, MARKS), 5.5f, 0.9f, 0.2f, 0.15f, 0.1f, -0.05f,
         0.08f, .seed = 3),
    {0},
};
