/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Painting planned strokes, and lighting them (Hertzmann 2002). Each pixel looks for the strokes
 * that cover it, so they are sharp at any size. The fourth channel is the height of the paint. */
#pragma once

#include "kernels/stroke-plan.h"

/* Of one layer's strokes, this many can show through each other at a pixel. */
#define FP_STROKES_SEEN 4
/* The cells that one call looks at, each way, are fewer than this. */
#define FP_STROKE_WINDOW 64

typedef struct {
    float magnification; /* pixels to a working pixel */
    float cell;
    float reach;     /* how far from the middle of its cell a stroke may touch a pixel */
    float taper;     /* the share of its width that it loses towards its tail */
    float bristles;  /* how plainly they show, from 0 to 1 */
    float variation; /* of colour between strokes */
    float blend;     /* how far a stroke takes up the colours that it passes over */
    float tolerance; /* the unlikeness of colours at which it is cut off */
    float thickness;
    float saturation;
    float shadows; /* how far they are lifted, towards blue */
    FpMargin margin;
    FpColor canvas; /* its alpha is how far it hides the picture under the first layer */
} FpPaintStrokesArgs;

/* A pixel as one stroke sees it. */
typedef struct {
    vfloat along, aside; /* from its centre, and from its spine */
    vfloat progress;     /* from -1 at its head to 1 at its tail */
    vfloat radius;       /* half its width here */
    vfloat square;       /* of the distance from its spine, which ends a radius short */
} FpOnStroke;

/* `course` and `build` are the stroke's second and third four channels. */
FP_INLINE FpOnStroke fp_on_stroke(vpair offset, vpixel course, vpixel build, float taper)
{
    vpair at = v_rotated(offset, v_pair(course.r, course.g));
    vint ahead = at.x > 0.0f;
    vfloat length = v_select(ahead, course.b, course.a);
    FpOnStroke on;

    on.along = at.x;
    on.aside = at.y - v_select(ahead, build.r, build.g) * at.x * at.x;
    on.progress = v_clamp(at.x / length, -1.0f, 1.0f);
    on.radius = build.b * (1.0f - v_select(ahead, v_splat(taper), v_splat(0.35f * taper)) *
                                      on.progress * on.progress);
    vfloat beyond = v_max(v_abs(at.x) - length + on.radius, v_splat(0.0f));
    on.square = beyond * beyond + on.aside * on.aside;
    return on;
}

/* A quick proof that a stroke touches no pixel of a row that runs `half_span` to either side. */
FP_INLINE int fp_misses(const FP_GLOBAL float *stroke, float x, float y, float half_span,
                        float pixel)
{
    x -= stroke[FP_STROKE_X];
    y -= stroke[FP_STROKE_Y];
    if (fabsf(y) >= stroke[FP_STROKE_EXTENT_Y] ||
        fabsf(x) >= stroke[FP_STROKE_EXTENT_X] + half_span)
        return 1;

    float along = x * stroke[FP_STROKE_HEADING_X] + y * stroke[FP_STROKE_HEADING_Y];
    float aside = y * stroke[FP_STROKE_HEADING_X] - x * stroke[FP_STROKE_HEADING_Y] -
                  stroke[FP_STROKE_BEND_AHEAD + (along < 0.0f)] * along * along;
    float bend = fabsf(stroke[FP_STROKE_BEND_AHEAD]) + fabsf(stroke[FP_STROKE_BEND_BEHIND]);
    float slope = fabsf(stroke[FP_STROKE_HEADING_Y]) + bend * (2.0f * fabsf(along) + half_span);
    return fabsf(aside) > stroke[FP_STROKE_RADIUS] + slope * half_span + pixel;
}

FP_INLINE vpixel v_splat4(const FP_GLOBAL float *from)
{
    return v_pixel(v_splat(from[0]), v_splat(from[1]), v_splat(from[2]), v_splat(from[3]));
}

/* The marks of a row of bristles, one to a unit of `aside`: from -1/2 to 1/2, changing on the way
 * from the stroke's head to its tail. */
FP_INLINE vfloat v_bristle_marks(vfloat aside, vfloat progress, vfloat stroke, unsigned seed)
{
    vfloat index = v_floor(aside), marks[2];

    FP_UNROLL
    for (int i = 0; i < 2; i++) {
        vuint hash = v_hash(index + (float)i, stroke, seed);
        marks[i] = v_mix(v_random(hash, 0),
                         v_select(progress > 0.0f, v_random(hash, 1), v_random(hash, 2)),
                         progress * progress);
    }
    return v_mix(marks[0], marks[1], v_smoothstep(0.0f, 1.0f, aside - index));
}

/* A colour that is lighter, warmer and greener by so much. Darks and whites change less. */
FP_INLINE vpixel v_broken_colour(vpixel colour, vfloat lighter, vfloat warmer, vfloat greener)
{
    vfloat luma = v_clamp(v_luma(colour), 0.0f, 1.0f), coloured = v_coloured(colour);

    warmer *= coloured;
    greener *= coloured;
    return v_madd4(colour,
                   v_pixel(lighter + 0.8f * warmer - 0.6f * greener,
                           lighter - 0.15f * warmer + 0.4f * greener,
                           lighter - 1.2f * warmer - 0.5f * greener, v_splat(0.0f)),
                   0.35f + luma * (2.2f - 2.0f * luma));
}

/* A colour of the picture as it is mixed on the palette. */
FP_INLINE vpixel v_mixed_paint(const FpPaintStrokesArgs *args, vpixel colour, vfloat skin)
{
    vfloat dark = 1.0f - v_clamp(v_luma(colour), 0.0f, 1.0f), lift = args->shadows * dark;
    vfloat room = 1.0f - v_clamp(v_max(v_max(colour.r, colour.g), colour.b), 0.0f, 1.0f);

    colour = v_scale4(colour, 1.0f + lift * room * (1.3f - 0.55f * skin));
    colour = v_saturated(colour, args->saturation, 1.0f - 0.75f * skin);
    vfloat blue = v_coloured(colour);
    return v_madd4(
        colour,
        v_pixel(0.1f - 0.03f * blue, 0.1f - 0.01f * blue, 0.1f + 0.14f * blue, v_splat(0.0f)),
        lift * dark * dark * room);
}

/* What one stroke leaves at a pixel. */
typedef struct {
    vpixel paint;
    vfloat cover, body; /* how far it hides the colour below, and the height */
} FpTouch;

/* Of the stroke that each lane finds at its own offset from `strokes`. */
FP_INLINE FpTouch fp_dab(const FpPaintStrokesArgs *args, vpixel picture, vpair at,
                         const FP_GLOBAL float *strokes, vint offset)
{
    vpixel centre = v_gather4(strokes, offset),
           build = v_gather4(strokes + FP_STROKE_BEND_AHEAD, offset),
           colour = v_gather4(strokes + FP_STROKE_COLOR, offset);
    FpOnStroke on =
        fp_on_stroke(v_pair(at.x - centre.r, at.y - centre.g),
                     v_gather4(strokes + FP_STROKE_HEADING_X, offset), build, args->taper);
    vuint hash = v_hash(colour.a, v_splat(0.0f), 0);

    /* Tufts, and single bristles as far as the grid can show them. They close up in the tail. */
    vfloat across = on.aside * v_sqrt(build.b / on.radius), tuft = 0.9f + 0.2f * build.b;
    vfloat tufts = v_bristle_marks(across / tuft, on.progress, colour.a, 1);
    vfloat hairs = v_bristle_marks(across * 3.0f / tuft, on.progress, colour.a, 2) *
                   v_clamp(tuft * (0.5f * args->magnification) - 0.5f, 0.0f, 1.0f);
    vfloat marks = (tufts + 0.7f * hairs) * args->bristles;

    /* The outline frays, and most where the brush runs dry. */
    vfloat dry = v_smoothstep(0.1f, 1.0f, on.progress), ends = on.progress * on.progress;
    vfloat depth = on.radius - v_sqrt(on.square) -
                   build.b * ends * v_max(0.2f * args->bristles - marks, v_splat(0.0f));
    vfloat cover =
        v_clamp(0.5f + depth * args->magnification, 0.0f, 1.0f) *
        v_smoothstep(-0.75f, -0.45f, marks - 0.75f * args->bristles * dry) *
        v_smoothstep(1.1f, 0.9f,
                     v_unlikeness(colour, picture) * (1.0f / args->tolerance) + 0.4f * marks);

    vfloat skin = v_skin(colour), variation = args->variation * (1.0f - 0.45f * skin);
    colour = v_mixed_paint(args, v_mix4(colour, picture, v_splat(args->blend)), skin);
    colour = v_broken_colour(colour, 0.26f * variation * v_random(hash, 0) + 0.075f * marks,
                             variation * (0.3f * v_random(hash, 1) + 0.2f * tufts * args->bristles),
                             0.2f * variation * v_random(hash, 2));

    /* The brush leaves most paint where it lands, and pushes a ridge to either side. */
    vfloat inward = v_clamp(depth / (0.6f + 0.25f * build.b), 0.0f, 1.0f);
    vfloat side = on.aside / on.radius;
    colour.a = args->thickness *
                   (1.0f + 0.5f * v_random(hash, 3) - 0.3f * on.progress + 0.35f * side * side) +
               0.3f * tuft * (tufts + 0.4f * hairs) * args->bristles;
    colour.a *= 1.0f - 0.4f * skin;
    FpTouch dab = {colour, cover, cover * inward * (2.0f - inward)};
    return dab;
}

/* Paints the strokes of input 1 over the paint so far (input 2), or else on the canvas. Input 0 is
 * the picture. */
FP_KERNEL(paint_strokes, FpPaintStrokesArgs)
{
    vpair at = v_position(x, y, args->magnification);
    vpixel picture = v_load4(fp_in(io, 0, x, y)), paint;
    if (io->in[2].data) {
        paint = v_load4(fp_in(io, 2, x, y));
    } else {
        vfloat skin = v_skin(picture), stain = 1.0f - args->canvas.a * (1.0f - 0.5f * skin);
        if (args->margin.width > 0.0f)
            stain *= v_smoothstep(0.7f, 2.0f, v_inset(&args->margin, at));
        paint = v_mix4(v_color(args->canvas), v_mixed_paint(args, picture, skin), stain);
        paint.a = v_splat(0.0f);
    }

    float pixel = 1.0f / args->magnification, per_cell = 1.0f / args->cell;
    float half_span = 0.5f * (FP_LANES - 1) * pixel;
    float mid_x = ((float)x + 0.5f * FP_LANES) * pixel, mid_y = ((float)y + 0.5f) * pixel;
    int left = (int)ceilf((mid_x - half_span - args->reach) * per_cell - 0.5f),
        top = (int)ceilf((mid_y - args->reach) * per_cell - 0.5f);
    int columns = (int)floorf((mid_x + half_span + args->reach) * per_cell + 0.5f) - left,
        rows = (int)floorf((mid_y + args->reach) * per_cell + 0.5f) - top;
    const FP_GLOBAL float *first = fp_in(io, 1, left, top);

    /* The topmost strokes at each pixel, each as one number: its rank, its row and its column. */
    vfloat seen[FP_STROKES_SEEN];
    FP_UNROLL
    for (int i = 0; i < FP_STROKES_SEEN; i++)
        seen[i] = v_splat(0.0f);

    for (int row = 0; row < rows; row++) {
        const FP_GLOBAL float *stroke = first + row * io->in[1].stride;
        for (int column = 0; column < columns; column++, stroke += FP_STROKE_CHANNELS) {
            if (fp_misses(stroke, mid_x, mid_y, half_span, pixel))
                continue;

            FpOnStroke on =
                fp_on_stroke(v_pair(at.x - stroke[FP_STROKE_X], at.y - stroke[FP_STROKE_Y]),
                             v_splat4(stroke + FP_STROKE_HEADING_X),
                             v_splat4(stroke + FP_STROKE_BEND_AHEAD), args->taper);
            vfloat key =
                v_where(on.square < (on.radius + 0.5f * pixel) * (on.radius + 0.5f * pixel),
                        v_splat(stroke[FP_STROKE_RANK] * (FP_STROKE_WINDOW * FP_STROKE_WINDOW) +
                                (float)(row * FP_STROKE_WINDOW + column)));
            FP_UNROLL
            for (int i = 0; i < FP_STROKES_SEEN; i++) {
                vfloat lower = v_min(seen[i], key);
                seen[i] = v_max(seen[i], key);
                key = lower;
            }
        }
    }

    /* From the top down, until nothing more can show. */
    vpixel sum = v_grey(v_splat(0.0f));
    vfloat clear = v_splat(1.0f), hollow = clear;
    for (int i = 0; i < FP_STROKES_SEEN && v_any((seen[i] > 0.0f) & (hollow > 0.0f)); i++) {
        vint key = v_to_int(seen[i]), laid = seen[i] > 0.0f;
        FpTouch dab = fp_dab(args, picture, at, first,
                             (key / FP_STROKE_WINDOW & (FP_STROKE_WINDOW - 1)) * io->in[1].stride +
                                 (key & (FP_STROKE_WINDOW - 1)) * (int)FP_STROKE_CHANNELS);
        vpixel more = v_madd4(sum, dab.paint, clear * dab.cover);
        more.a = sum.a + dab.paint.a * (hollow * dab.body);
        sum = v_select4(laid, more, sum);
        clear *= 1.0f - v_where(laid, dab.cover);
        hollow *= 1.0f - v_where(laid, dab.body);
    }
    vfloat height = sum.a + paint.a * (0.3f + 0.7f * hollow);
    paint = v_madd4(sum, paint, clear);
    paint.a = height;
    v_store4(fp_out(io, x, y), paint);
}

typedef struct {
    float magnification;
    float light_x, light_y; /* the unit vector towards the light */
    float relief, shine, weave;
} FpImpastoArgs;

#define FP_THREAD_SPACING 3.2f

/* Lights the paint by its height, and the canvas's weave where the paint is thin. */
FP_KERNEL(impasto, FpImpastoArgs)
{
    vpixel paint = v_load4(fp_in(io, 0, x, y));
    float gain = 0.5f * args->magnification * args->relief;
    vpair slope =
        v_pair((v_load4(fp_in(io, 0, x + 1, y)).a - v_load4(fp_in(io, 0, x - 1, y)).a) * gain,
               (v_load4(fp_in(io, 0, x, y + 1)).a - v_load4(fp_in(io, 0, x, y - 1)).a) * gain);
    vfloat towards = -(slope.x * args->light_x + slope.y * args->light_y);
    vfloat normalise = 1.0f / v_sqrt(1.0f + slope.x * slope.x + slope.y * slope.y);
    vfloat shade = towards * normalise;

    /* Blinn's highlight, less what a level surface would give. */
    vfloat glint = (0.42f * towards + 0.9075f) * normalise;
    FP_UNROLL
    for (int i = 0; i < 5; i++)
        glint *= glint;
    glint = v_max(glint - 0.045f, v_splat(0.0f)) * args->shine;

    if (args->weave > 0.0f) {
        vpair at = v_position(x, y, FP_THREAD_SPACING * args->magnification);
        vfloat warp = v_noise(at.x, 0.23f * at.y, 1), weft = v_noise(0.23f * at.x, at.y, 2);
        vfloat over = v_sine(0.5f * at.x) * v_sine(0.5f * at.y);
        vfloat threads = v_mix(warp - 0.5f * v_sine(at.x + 0.25f),
                               weft - 0.5f * v_sine(at.y + 0.25f), 0.5f + 0.5f * over);
        shade += 0.5f * args->weave * threads / (1.0f + paint.a * paint.a);
    }

    /* The values are perceptual, so shading is not quite in proportion to them. */
    vpixel colour = v_scale4(paint, 1.0f + 0.36f * shade);
    vfloat sheen = 0.06f * shade + glint * (1.0f - 0.7f * v_clamp(v_luma(colour), 0.0f, 1.0f));
    v_store4(fp_out(io, x, y), v_opaque(v_add4(colour, v_grey(sheen))));
}
