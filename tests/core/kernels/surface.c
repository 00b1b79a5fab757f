/* SPDX-License-Identifier: GPL-3.0-or-later */
/* References for kernels/noise.h, calm.h, relief.h, hatch.h and show-flow.h. These patterns come
 * from no paper, so their constants are repeated here. What is checked is each build's arithmetic,
 * whose sines are good to 1e-4: a pattern may lie that share of its distance from the origin off.
 */
#include "pattern.h"

REFERENCE(noise)
{
    out[0] = dice(x, y, args->seed, 0);
}

REFERENCE(drift)
{
    out[0] = in(io, 0, x, y, 0) + drift_of(args, x, y).x;
    out[1] = in(io, 0, x, y, 1) + drift_of(args, x, y).y;
}

REFERENCE(broad_flow)
{
    Vector flow = {in(io, 0, x, y, 0), in(io, 0, x, y, 1)}, drift = drift_of(&args->drift, x, y);
    double share = smoothstep(args->coarse_grain, 6 * args->coarse_grain, hypot(flow.x, flow.y));
    double angle = atan2(flow.y, flow.x);

    out[0] = args->grain / 2 * (share * cos(angle) + drift.x);
    out[1] = args->grain / 2 * (share * sin(angle) + drift.y);
}

REFERENCE(calm)
{
    double own =
        smoothstep(args->grain / 2, 2 * args->grain, hypot(in(io, 0, x, y, 0), in(io, 0, x, y, 1)));

    for (int c = 0; c < 2; c++)
        out[c] = mix(in(io, 1, x, y, c), in(io, 0, x, y, c), own);
    if (io->out.channels == 4) {
        out[2] = mix(hypot(in(io, 1, x, y, 0), in(io, 1, x, y, 1)), in(io, 0, x, y, 2), own);
        out[3] = in(io, 0, x, y, 3);
    }
}

REFERENCE(load_brush)
{
    double length = args->length * (has(io, 2) ? in(io, 2, x, y, 0) : 1);

    for (int c = 0; c < 3; c++)
        out[c] = in(io, 0, x, y, c);
    out[3] = in(io, 1, x, y, 0) * sqrt(hypot(args->width, length));
}

static Vector surface_slope(const FpIo *io, const FpReliefArgs *args, int x, int y)
{
    double height = in(io, 1, x, y, 0);
    Vector slope = {(in(io, 1, x + 1, y, 0) - in(io, 1, x - 1, y, 0)) / 2,
                    (in(io, 1, x, y + 1, 0) - in(io, 1, x, y - 1, 0)) / 2};
    double above = clamp(0.5 + (height - 0.2) / (hypot(slope.x, slope.y) + 1e-6) / 1.5, 0, 1);
    double ridge = args->depth * (0.55 + above * mix(1.3, 0.4, smoothstep(0.2, 1, height)));

    slope = (Vector){slope.x * ridge, slope.y * ridge};
    for (int set = 0; set < 2; set++) {
        Direction direction = nearest_direction(io, 2, x, y, set);
        double c = cos(TURN * direction.angle), s = sin(TURN * direction.angle);
        Vector at = in_frame(centre_of(x, y, args->bristle_width), c, s);
        double flank = value_noise((Vector){at.x / 14, at.y}, args->seed + set) *
                       smoothstep(0.1, 0.7, direction.fit) * args->bristle_slope *
                       mix(1, 0.7, above);
        slope = (Vector){slope.x - s * flank, slope.y + c * flank};
    }
    return slope;
}

REFERENCE(relief)
{
    Vector slope = surface_slope(io, args, x, y);
    double up = 1 / sqrt(1 + square(slope.x) + square(slope.y));
    double lit = -up * (slope.x * args->light_x + slope.y * args->light_y), shade = 0.7 * lit;
    double glint = args->shine * fmax(pow(0.42 * lit + 0.9075 * up, 32) - 0.0448, 0);
    double gain = 1 + 0.62 * shade;

    for (int c = 0; c < 3; c++)
        out[c] = in(io, 0, x, y, c) * gain + 0.1 * shade +
                 glint * (1 - 0.7 * clamp(gain * luma(io, 0, x, y), 0, 1));
    out[3] = 1;
}

/* The ink that one set of strokes leaves at a place in its own frame. */
static double stroke_ink(const FpHatchArgs *args, Vector at, int set, double demand, double width,
                         uint32_t seed)
{
    double loose = args->looseness, pitch = 2 * args->spacing;
    double u = at.x / args->length, v = at.y / pitch + set / 2.0;

    v += 0.3 * loose * sin(TURN * (0.31 * u + 0.043 * v));
    double row = floor_within(v, 2e-3), aside = v - row - 0.5;
    u += dice(row, 0, seed, 0);
    double index = floor(u), t = 2 * (u - index) - 1, traits[4];
    for (int i = 0; i < 4; i++)
        traits[i] = dice(row, index, seed + 1, i);

    double path = loose * (0.3 * traits[0] + 0.42 * traits[1] * t + 0.08 * t * t);
    double pressure = 1 + loose * (0.7 * traits[2] - 0.25 * t);
    double ends = 2.4 * (1 - t * t) - loose * (traits[2] + 0.5) / 2;
    double breadth =
        width * pressure * sqrt(clamp(fmin(ends, 4 * demand - 3 * (traits[3] + 0.5)), 0, 1));
    double blur = 1.1 / args->magnification + args->softness * args->width;
    double cover = fmin(0.5 + (breadth / 2 - pitch * fabs(aside - path)) / blur, breadth / blur);

    return clamp(cover, 0, 1) * clamp(0.5 + pitch * (0.5 - fabs(aside)) / blur, 0, 1) *
           fmin(args->opacity * mix(1, pressure, 0.6), 1);
}

/* The ink of a texture that repeats, turned by a number of turns. */
static double turned_ink(const FpIo *io, const FpHatchArgs *args, int x, int y, double turns)
{
    Vector at = in_frame(centre_of(x, y, 1), cos(TURN * turns), sin(TURN * turns));
    double u = (at.x - 0.5) / args->period_x, v = (at.y - 0.5) / args->period_y;
    return bilinear(io, 3, (u - floor_within(u, 1e-3)) * args->period_x,
                    (v - floor_within(v, 1e-3)) * args->period_y, 0);
}

static double texture_ink(const FpIo *io, const FpHatchArgs *args, int x, int y, int layer,
                          double turns)
{
    int i = x + layer * FP_TEXTURE_SHIFT, j = y + layer * layer * FP_TEXTURE_SHIFT / 3;
    double ink = 0;

    if (args->period_x == 0)
        return in(io, 3, i, j, 3) - luma(io, 3, i, j);
    if (!has(io, 2))
        return turned_ink(io, args, i, j, turns);
    for (int set = 0; set < 2; set++) {
        Direction form = nearest_direction(io, 2, x, y, set);
        ink += smoothstep(0.3, 0.7, form.fit) * turned_ink(io, args, i, j, turns + form.angle);
    }
    return ink;
}

REFERENCE(hatch)
{
    static const double crossings[] = {0, 1, 0.4, -0.45};
    Vector at = centre_of(x, y, args->magnification);
    double depth = (args->white - in(io, 0, x, y, 0)) / (args->white - args->black);
    double width = args->width * (0.7 + 1.2 * pow(clamp(depth, 0, 1), 3)), paper = 1;

    for (int layer = 0; layer < args->layers; layer++) {
        double demand = clamp(depth * args->layers - layer, 0, 1);
        double turns = args->angle + crossings[layer] * args->cross_angle;
        if (has(io, 3)) {
            paper *= 1 - smoothstep(0, 1, demand) *
                             clamp(texture_ink(io, args, x, y, layer, turns), 0, 1);
            continue;
        }
        for (int set = 0; set < 2; set++) {
            Direction form = has(io, 2) ? nearest_direction(io, 2, x, y, set) : (Direction){0, 1};
            double angle = TURN * (form.angle + turns);
            paper *= 1 - stroke_ink(args, in_frame(at, cos(angle), sin(angle)), set,
                                    fmin(demand, 5 * form.fit), width,
                                    16U * args->seed + 4 * layer + 2 * set);
        }
    }
    if (has(io, 1))
        paper *= mix(1, in(io, 1, x, y, 0), fmin(1.15 * args->opacity + 0.1, 1));
    double tooth = value_noise(in_frame(at, 1.3, 0.6), args->seed);
    out[0] = clamp(paper + 2.5 * args->grain * tooth * (1 - paper) * (0.25 + paper), 0, 1);
}

REFERENCE(paper)
{
    Vector at = centre_of(x, y, args->magnification);
    double fibres = value_noise(in_frame(at, 0.7, 0.3), args->seed + 101) +
                    value_noise(in_frame(at, 0.17, -0.13), args->seed + 102) / 2;

    for (int c = 0; c < 3; c++)
        out[c] = in(io, 0, x, y, c) * (has(io, 1) ? in(io, 1, x, y, c) + 1 - in(io, 1, x, y, 3)
                                                  : 1 - 0.12 * args->roughness * (0.75 + fibres));
    out[3] = in(io, 0, x, y, 3);
}

REFERENCE(show_flow)
{
    double depth = tanh(args->contrast * in(io, 0, x, y, 0)) *
                   (args->show == FP_SHOW_STREAMLINES ? 0.95 - 0.5 * args->tint : 0.25);

    if (args->show == FP_SHOW_STREAMLINES) {
        for (int c = 0; c < 3; c++)
            out[c] = mix(0.5, in(io, 1, x, y, c), args->tint);
    } else if (args->show == FP_SHOW_DIRECTION) {
        double u = in(io, 1, x, y, 0), v = in(io, 1, x, y, 1);
        for (int c = 0; c < 3; c++)
            out[c] = 0.55 + (u == 0 && v == 0 ? 0 : 0.42 * cos(atan2(v, u) - c * TURN / 3));
    } else {
        double t = args->show == FP_SHOW_ANISOTROPY ? anisotropy(io, 1, x, y)
                                                    : tanh(10 * sqrt(eigenvalues(io, 1, x, y).y));
        out[0] = 0.04 + 0.96 * smoothstep(0.05, 0.8, t);
        out[1] = 0.04 + 0.92 * pow(t, 3);
        out[2] = mix(0.16 + 1.1 * t, 0.2, smoothstep(0.2, 0.7, t)) + 0.45 * smoothstep(0.8, 1, t);
    }
    for (int c = 0; c < 3; c++)
        out[c] = mix(out[c], depth > 0, fabs(depth));
    out[3] = 1;
}

#define STROKES                                                                          \
    .spacing = 2, .length = 9, .angle = -0.14f, .cross_angle = 0.17f, .looseness = 0.7f, \
    .white = 0.8f, .black = 0.1f, .seed = 3
#define PEN .width = 1, .opacity = 1
#define PENCIL .width = 1.3f, .softness = 0.5f, .opacity = 0.62f, .grain = 0.7f

const Case surface_cases[] = {
    CASE(noise, "plain", 1, 1e-7, IN(ABSENT), .seed = 77),
    CASE(drift, "plain", 2, 1e-4, IN(FLOW), 1, -0.03f, 0.35f, 9, .seed = 5),
    CASE(broad_flow, "plain", 2, 1e-4, IN(FLOW), 2, 0.01f, {0.3f, -0.03f, 0.35f, 9, .seed = 5}),
    CASE(calm, "flow", 2, 1e-6, IN(FLOW, SMOOTH_FLOW), .grain = 0.01f),
    CASE(calm, "tensor", 4, 1e-6, IN(TENSOR, SMOOTH_FLOW), .grain = 0.4f),
    CASE(load_brush, "plain", 4, 1e-6, IN(PHOTO, RESPONSE), 1.5f, 5),
    CASE(load_brush, "detail", 4, 1e-6, IN(PHOTO, RESPONSE, SHARE), 1.5f, 5),
    CASE(relief, "ridges", 4, 5e-6, IN(PHOTO, RESPONSE, FLOW), -0.6f, 0.8f, 2, 1, 0, .shine = 0.6f),
    CASE(relief, "bristles", 4, 1e-3, IN(PHOTO, RESPONSE, SMOOTH_FLOW), -0.6f, 0.8f, 0.5f, 2.5f,
         0.6f, 0.3f, 4),
    CASE(hatch, "pen", 1, 5e-3, IN(GREY), 2.5f, STROKES, PEN, .layers = 4),
    CASE(hatch, "pencil-outlined", 1, 5e-3, IN(GREY, SHARE), 2, STROKES, PENCIL, .layers = 2),
    CASE(hatch, "form", 1, 5e-3, IN(GREY, ABSENT, SMOOTH_FLOW), 2.5f, STROKES, PEN, .layers = 3),
    CASE(hatch, "texture", 1, 2e-6, IN(GREY, ABSENT, ABSENT, CUT_OUT), 1, STROKES, PEN,
         .layers = 4),
    CASE(hatch, "turned-texture", 1, 5e-3, IN(GREY, ABSENT, ABSENT, SOFT_PAIRED), 1, STROKES, PEN,
         .layers = 3, .period_x = 40.5f, .period_y = 33),
    CASE(hatch, "texture-on-form", 1, 5e-3, IN(GREY, ABSENT, SMOOTH_FLOW, SOFT_PAIRED), 1, STROKES,
         PEN, .layers = 2, .period_x = 40.5f, .period_y = 33),
    CASE(paper, "grain", 4, 2e-6, IN(PHOTO), 1.7f, 0.8f, .seed = 2),
    CASE(paper, "texture", 4, 1e-6, IN(PHOTO, CUT_OUT), 1, 0.8f),
    CASE(show_flow, "streamlines", 4, 1e-6, IN(RESPONSE, PHOTO), FP_SHOW_STREAMLINES, 3, 0.6f),
    CASE(show_flow, "direction", 4, 2e-5, IN(RESPONSE, FLOW), FP_SHOW_DIRECTION, 3),
    CASE(show_flow, "anisotropy", 4, 2e-6, IN(RESPONSE, TENSOR), FP_SHOW_ANISOTROPY, 3),
    /* The root magnifies the rounding of an eigenvalue near 0. */
    CASE(show_flow, "cornerness", 4, 3e-3, IN(RESPONSE, TENSOR), FP_SHOW_CORNERNESS, 3),
    {0},
};
