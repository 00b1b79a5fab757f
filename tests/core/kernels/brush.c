/* SPDX-License-Identifier: GPL-3.0-or-later */
/* References for kernels/prominence.h, stroke-plan.h and stroke-paint.h. */
#include <stdlib.h>

#include "painter.h"

/* Of the sample STROKES. */
#define CELL 4
#define REACH 17

static double unlike(Quad p, Quad q)
{
    return distance_between(p, q) / (0.6 + 1.2 * fabs(luma_of(p) + luma_of(q)));
}

REFERENCE(unlikeness)
{
    Quad broad = quad_at(io, 1, x, y);
    out[0] = unlike(quad_at(io, 0, x, y), broad) * (1 + args->on_skin * skin_of(broad));
}

REFERENCE(prominence)
{
    double rest = 1 - mix(args->detail, 1, has(io, 2) ? in(io, 2, x, y, 0) : 0);
    double bar = args->faint * square(rest) + args->crowding * rest * in(io, 1, x, y, 0);
    out[0] = smoothstep(0.6, 1.4, (in(io, 0, x, y, 0) + 0.002) / (bar + 0.001));
}

static Vector beside(Vector from, Vector heading, double along, double aside)
{
    Vector step = in_frame((Vector){along, aside}, heading.x, -heading.y);
    return (Vector){from.x + step.x, from.y + step.y};
}

/* How far aside of its first heading a streamline ends. */
static double drift_aside(const FpIo *io, Vector from, Vector heading, double length)
{
    Vector at = from, now = heading;

    for (int i = 0; i < FP_BEND_STEPS; i++) {
        Vector middle = beside(at, now, length / FP_BEND_STEPS / 2, 0),
               tangent = tangent_at(io, 1, middle.x, middle.y);
        double sign = tangent.x * now.x + tangent.y * now.y < 0 ? -1 : 1;

        now = (Vector){sign * tangent.x, sign * tangent.y};
        at = beside(at, now, length / FP_BEND_STEPS, 0);
    }
    return in_frame((Vector){at.x - from.x, at.y - from.y}, heading.x, heading.y).y;
}

static double passable(const FpIo *io, double tolerance, Vector from, Vector to)
{
    Quad own = quad_at(io, 0, from.x, from.y);

    tolerance *= mix(1, 0.5, skin_of(own));
    return 1 -
           smoothstep(0.7 * tolerance, 1.3 * tolerance, unlike(own, quad_at(io, 0, to.x, to.y)));
}

static void set_extents(double *stroke)
{
    double along = 1 + fmax(stroke[FP_STROKE_AHEAD], stroke[FP_STROKE_BEHIND]);
    double bend = fmax(fabs(stroke[FP_STROKE_BEND_AHEAD]), fabs(stroke[FP_STROKE_BEND_BEHIND]));
    double aside = 1 + stroke[FP_STROKE_RADIUS] + bend * square(along);

    for (int axis = 0; axis < 2; axis++)
        stroke[FP_STROKE_EXTENT_X + axis] = along * fabs(stroke[FP_STROKE_HEADING_X + axis]) +
                                            aside * fabs(stroke[FP_STROKE_HEADING_Y - axis]);
}

REFERENCE(plan_strokes)
{
    uint32_t place = args->seed, shape = args->seed + 1;
    double unit = args->unit, cell = args->cell / unit;
    Vector from = {floor((x + 0.5) * cell) + cell * dice(x, y, place, 0),
                   floor((y + 0.5) * cell) + cell * dice(x, y, place, 1)};
    Vector centre = {(from.x + 0.5) * unit, (from.y + 0.5) * unit};

    memset(out, 0, FP_STROKE_CHANNELS * sizeof *out);
    if (has(io, 2) &&
        !exceeds(bilinear(io, 2, from.x, from.y, 0), 0.5 + 0.9 * dice(x, y, shape, 3), 1e-5))
        return;
    if (args->margin.width > 0 &&
        !exceeds(inset_of(&args->margin, centre), 1 + 0.8 * dice(x, y, shape, 1), 1e-5))
        return;

    double radius = args->radius / unit * (1 + 2 * FP_STROKE_SPREAD * dice(x, y, shape, 0)),
           length = args->length / unit * (1 + 2 * FP_STROKE_SPREAD * dice(x, y, shape, 1));
    double scatter = TURN * args->scatter * dice(x, y, shape, 2), total = 1, room = 0, darker = 0;
    Vector tangent = tangent_at(io, 1, from.x, from.y),
           heading = in_frame(tangent, cos(scatter), sin(scatter));
    Quad colour = quad_at(io, 0, from.x, from.y);

    for (int half = 0, sign = 1; half < 2; half++, sign = -1) {
        double aside = drift_aside(io, from, (Vector){sign * tangent.x, sign * tangent.y}, length);
        double bend =
            sign * clamp(1.15 * aside / length, -FP_STROKE_MAX_BEND, FP_STROKE_MAX_BEND) / length;
        double going = 1, steps = 0.5;

        for (int i = 1; i <= FP_LENGTH_STEPS; i++) {
            double along = sign * length * i / FP_LENGTH_STEPS;
            Vector at = beside(from, heading, along, bend * square(along));

            going *= passable(io, args->tolerance, from, at);
            steps += going;
            total += going;
            colour = mixed(colour, quad_at(io, 0, at.x, at.y), going / total);
        }
        out[FP_STROKE_AHEAD + half] = unit * length * fmin(steps / FP_LENGTH_STEPS, 1);
        out[FP_STROKE_BEND_AHEAD + half] = bend / unit;

        Vector flank = beside(from, heading, 0, sign * radius);
        room += passable(io, args->tolerance, from, flank) / 2;
        darker +=
            luma_of(quad_at(io, 0, flank.x, flank.y)) - luma_of(quad_at(io, 0, from.x, from.y));
    }
    out[FP_STROKE_X] = centre.x;
    out[FP_STROKE_Y] = centre.y;
    out[FP_STROKE_HEADING_X] = heading.x;
    out[FP_STROKE_HEADING_Y] = heading.y;
    out[FP_STROKE_RADIUS] = unit * fmin(radius * mix(0.6, 1, room), length);
    for (int half = 0; half < 2; half++)
        out[FP_STROKE_AHEAD + half] = fmax(out[FP_STROKE_AHEAD + half], out[FP_STROKE_RADIUS]);
    colour =
        mixed(colour, grey_of(darker < 0), fmin(fabs(darker) * mix(0.6, 1.2, args->accents), 0.3));
    memcpy(out + FP_STROKE_COLOR, colour.c, sizeof colour.c);
    out[FP_STROKE_SEED] =
        round(255 * (dice(x, y, place, 2) + 0.5)) + 256 * round(255 * (dice(x, y, place, 3) + 0.5));
    double accent = args->accents * fmin(darker * (darker > 0 ? 4 : -1.5), 1);
    out[FP_STROKE_RANK] =
        1 + floor_within(FP_STROKE_RANKS * (accent + out[FP_STROKE_SEED] / 65536) / 2, 0.05);
    set_extents(out);
}

/* Strokes of every direction and shape that pile up deep, with few enough ranks that some tie, and
 * some cells without any. */
void sample_stroke(int column, int row, double *out)
{
    if (dice(column, row, 1, 0) > 0.3)
        return;
    out[FP_STROKE_X] = CELL * (column + 0.5 + dice(column, row, 1, 1));
    out[FP_STROKE_Y] = CELL * (row + 0.5 + dice(column, row, 1, 2));
    out[FP_STROKE_HEADING_X] = cos(TURN * dice(column, row, 1, 3));
    out[FP_STROKE_HEADING_Y] = sin(TURN * dice(column, row, 1, 3));
    out[FP_STROKE_RADIUS] = 2 + 2 * dice(column, row, 3, 3);
    out[FP_STROKE_RANK] = FP_STROKE_RANKS - 30 * floor(30 * (dice(column, row, 4, 0) + 0.5));
    for (int half = 0; half < 2; half++) {
        out[FP_STROKE_AHEAD + half] = 7 + 8 * dice(column, row, 2, half);
        out[FP_STROKE_BEND_AHEAD + half] = dice(column, row, 2, 2 + half) / 11;
    }
    for (int c = 0; c < 3; c++)
        out[FP_STROKE_COLOR + c] = 0.5 + dice(column, row, 3, c);
    out[FP_STROKE_SEED] = 251 * (column & 255) + (row & 255);
    set_extents(out);
}

/* A stroke, as it lies at one pixel. */
typedef struct {
    const float *stroke;
    double aside, progress, radius, depth;
} Touch;

static Touch touch(const float *stroke, Vector at, double taper)
{
    at = in_frame((Vector){at.x - stroke[FP_STROKE_X], at.y - stroke[FP_STROKE_Y]},
                  stroke[FP_STROKE_HEADING_X], stroke[FP_STROKE_HEADING_Y]);
    int half = at.x <= 0;
    double length = stroke[FP_STROKE_AHEAD + half], progress = clamp(at.x / length, -1, 1);
    double aside = at.y - stroke[FP_STROKE_BEND_AHEAD + half] * square(at.x);
    double radius = stroke[FP_STROKE_RADIUS] * (1 - (half ? 0.35 : 1) * taper * square(progress));

    return (Touch){stroke, aside, progress, radius,
                   radius - hypot(fmax(fabs(at.x) - (length - radius), 0), aside)};
}

/* Of equal ranks, the later cell is on top. */
static int topmost_first(const void *one, const void *other)
{
    const float *a = ((const Touch *)one)->stroke, *b = ((const Touch *)other)->stroke;
    if (a[FP_STROKE_RANK] != b[FP_STROKE_RANK])
        return a[FP_STROKE_RANK] > b[FP_STROKE_RANK] ? -1 : 1;
    return a > b ? -1 : 1;
}

static double bristle_marks(const Touch *touch, double across, uint32_t seed)
{
    double sum = 0, own_seed = touch->stroke[FP_STROKE_SEED];

    for (int i = (int)floor(across); i < across + 1; i++)
        sum += mix(dice(i, own_seed, seed, 0), dice(i, own_seed, seed, touch->progress > 0 ? 1 : 2),
                   square(touch->progress)) *
               smoothstep(1, 0, fabs(across - i));
    return sum;
}

static Quad on_palette(const FpPaintStrokesArgs *args, Quad colour, double skin)
{
    static const double blue[] = {0.07, 0.09, 0.24};
    double dark = 1 - clamp(luma_of(colour), 0, 1);
    double room = 1 - clamp(fmax(fmax(colour.c[0], colour.c[1]), colour.c[2]), 0, 1);
    double lift = args->shadows * dark * room;

    for (int c = 0; c < 3; c++)
        colour.c[c] *= 1 + lift * mix(1.3, 0.75, skin);
    colour = saturated(colour, args->saturation, mix(1, 0.25, skin));
    double hue = coloured(colour);
    for (int c = 0; c < 3; c++)
        colour.c[c] += lift * square(dark) * mix(0.1, blue[c], hue);
    return colour;
}

static Quad lay_on(const FpPaintStrokesArgs *args, Quad paint, Quad picture, const Touch *touch)
{
    static const double warm[] = {0.8, -0.15, -1.2}, green[] = {-0.6, 0.4, -0.5};
    const float *own = touch->stroke + FP_STROKE_COLOR;
    Quad colour = {{own[0], own[1], own[2]}};
    double radius = touch->stroke[FP_STROKE_RADIUS], own_seed = touch->stroke[FP_STROKE_SEED];
    double tuft = 0.9 + 0.2 * radius, across = touch->aside * sqrt(radius / touch->radius) / tuft;
    double tufts = args->bristles * bristle_marks(touch, across, 1);
    double hairs = args->bristles * bristle_marks(touch, 3 * across, 2) *
                   clamp((tuft * args->magnification - 1) / 2, 0, 1);
    double marks = tufts + 0.7 * hairs, skin = skin_of(colour);

    double depth =
        touch->depth - radius * square(touch->progress) * fmax(0.2 * args->bristles - marks, 0);
    double dry = 0.75 * args->bristles * smoothstep(0.1, 1, touch->progress);
    double cover =
        clamp(0.5 + depth * args->magnification, 0, 1) * smoothstep(-0.75, -0.45, marks - dry) *
        (1 - smoothstep(0.9, 1.1, unlike(colour, picture) / args->tolerance + 0.4 * marks));

    colour = on_palette(args, mixed(colour, picture, args->blend), skin);
    double variation = args->variation * mix(1, 0.55, skin), luma = clamp(luma_of(colour), 0, 1);
    double lighter = 0.26 * variation * dice(own_seed, 0, 0, 0) + 0.075 * marks,
           warmer = variation * (0.3 * dice(own_seed, 0, 0, 1) + 0.2 * tufts),
           greener = 0.2 * variation * dice(own_seed, 0, 0, 2);
    for (int c = 0; c < 3; c++) {
        double change = (lighter + coloured(colour) * (warmer * warm[c] + greener * green[c])) *
                        (0.35 + 2.2 * luma - 2 * square(luma));
        paint.c[c] = mix(paint.c[c], colour.c[c] + change, cover);
    }

    double height = args->thickness * (1 + dice(own_seed, 0, 0, 3) / 2 - 0.3 * touch->progress +
                                       0.35 * square(touch->aside / touch->radius)) +
                    0.3 * tuft * (tufts + 0.4 * hairs);
    double lip = 1 - square(1 - clamp(depth / (0.6 + radius / 4), 0, 1));
    paint.c[3] = mix(paint.c[3], height * mix(1, 0.6, skin), cover * lip);
    return paint;
}

static Quad ground(const FpPaintStrokesArgs *args, Quad picture, Vector at)
{
    double skin = skin_of(picture), stain = 1 - args->canvas.a * mix(1, 0.5, skin);
    if (args->margin.width > 0)
        stain *= smoothstep(0.7, 2, inset_of(&args->margin, at));

    Quad paint = mixed((Quad){{args->canvas.r, args->canvas.g, args->canvas.b}},
                       on_palette(args, picture, skin), stain);
    paint.c[3] = 0;
    return paint;
}

/* Tries more strokes than can reach the pixel, whatever their extents, and paints from the bottom
 * up. */
REFERENCE(paint_strokes)
{
    enum { AROUND = REACH / CELL + 2 };
    Vector at = centre_of(x, y, args->magnification);
    Touch touches[(2 * AROUND + 1) * (2 * AROUND + 1)];
    int count = 0;

    for (int j = -AROUND; j <= AROUND; j++) {
        for (int i = -AROUND; i <= AROUND; i++) {
            const float *stroke =
                FP_VIEW_AT(&io->in[1], (int)(at.x / CELL) + i, (int)(at.y / CELL) + j);
            if (stroke[FP_STROKE_RANK] == 0)
                continue;
            touches[count] = touch(stroke, at, args->taper);
            count += exceeds(touches[count].depth, -0.5 / args->magnification, 2e-5);
        }
    }
    qsort(touches, count, sizeof *touches, topmost_first);

    Quad picture = quad_at(io, 0, x, y);
    Quad paint = has(io, 2) ? quad_at(io, 2, x, y) : ground(args, picture, at);
    double showing_through = 0.3 * paint.c[3];

    paint.c[3] -= showing_through;
    for (int i = MIN(count, FP_STROKES_SEEN) - 1; i >= 0; i--)
        paint = lay_on(args, paint, picture, &touches[i]);
    paint.c[3] += showing_through;
    memcpy(out, paint.c, sizeof paint.c);
}

REFERENCE(impasto)
{
    double gain = args->magnification * args->relief / 2;
    Vector slope = {gain * (in(io, 0, x + 1, y, 3) - in(io, 0, x - 1, y, 3)),
                    gain * (in(io, 0, x, y + 1, 3) - in(io, 0, x, y - 1, 3))};
    double up = 1 / sqrt(1 + square(slope.x) + square(slope.y));
    double shade = -up * (slope.x * args->light_x + slope.y * args->light_y);
    double glint = args->shine * fmax(pow(0.42 * shade + 0.9075 * up, 32) - 0.045, 0);

    Vector at = centre_of(x, y, FP_THREAD_SPACING * args->magnification);
    double warp = value_noise((Vector){at.x, 0.23 * at.y}, 1) - cos(TURN * at.x) / 2,
           weft = value_noise((Vector){0.23 * at.x, at.y}, 2) - cos(TURN * at.y) / 2;
    shade += args->weave / 2 * mix(warp, weft, (1 + sin(G_PI * at.x) * sin(G_PI * at.y)) / 2) /
             (1 + square(in(io, 0, x, y, 3)));

    double lit = 1 + 0.36 * shade;
    for (int c = 0; c < 3; c++)
        out[c] = in(io, 0, x, y, c) * lit + 0.06 * shade +
                 glint * mix(1, 0.3, clamp(lit * luma(io, 0, x, y), 0, 1));
    out[3] = 1;
}

/* The vector builds find a streamline's heading to 4e-4, which a stroke's length magnifies. */
const Case brush_cases[] = {
    CASE(unlikeness, "plain", 1, 1e-5, IN(WIDE_PHOTO, PHOTO), 0.8f),
    CASE(prominence, "plain", 1, 2e-6, IN(GREY, SHARE), 0.3f, 0.4f, 1.2f),
    CASE(prominence, "mapped", 1, 2e-6, IN(GREY, GREY, SHARE), 0.1f, 0.4f, 1.5f),
    CASE(plan_strokes, "everywhere", FP_STROKE_CHANNELS, 2e-3, IN(SOFT_PHOTO, SMOOTH_FLOW), 1, 2.5f,
         2, 7, 0.25f, 0.1f, 1, .seed = 3),
    CASE(plan_strokes, "by-chance", FP_STROKE_CHANNELS, 2e-3, IN(SOFT_PHOTO, SMOOTH_FLOW, PAIRED),
         2, 1.5f, 4, 4.5f, 0.2f, 0.3f, 0.5f, SOME_MARGIN, 8),
    CASE(paint_strokes, "first", 4, 2e-5, IN(PHOTO, STROKES), 1, CELL, REACH, 0.6f, 0.8f, 0.7f,
         0.2f, 0.4f, 1.2f, 1.3f, 0.6f, SOME_MARGIN, {0.9f, 0.8f, 0.7f, 0.4f}),
    CASE(paint_strokes, "enlarged", 4, 2e-5, IN(SOFT_PHOTO, STROKES, PHOTO), 3.5f, CELL, REACH,
         0.2f, 1, 0.3f, 0, 0.6f, 0.8f, 0.7f),
    CASE(impasto, "plain", 4, 1e-5, IN(TRANSLUCENT), 1, -0.6f, -0.8f, 1.2f, 0.7f, 0),
    CASE(impasto, "woven", 4, 1e-4, IN(PHOTO), 2.5f, 0.8f, -0.6f, 0.5f, 0.3f, 0.9f),
    {0},
};
