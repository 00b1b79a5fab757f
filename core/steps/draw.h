/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steps that find lines and put them on paper. */
#pragma once

#include "steps/smooth.h"

/* narrow_gain * G(width) - wide_gain * G(width * ratio) */
typedef struct {
    float width, ratio;
    float narrow_gain, wide_gain;
    float reach;     /* where both are cut off */
    FpStroke stroke; /* along which it is smoothed */
    float clean,
        declutter;   /* from 0 to 1: how readily faint edges, and those amid texture, are dropped */
    float dim_halos; /* from 0 to 1: how much of the light side of each edge is dropped */
    float white;     /* the picture's value for it, which `clean` needs */
    FpPlane *colours; /* if given, skin is decluttered more than the rest; slightly blurred */
} FpDog;

/* The flow-based difference of Gaussians of one channel, or without a flow the isotropic one. */
FpPlane *fp_dog(FpJob *job, FpPlane *grey, FpPlane *flow, const FpDog *dog);
/* The same, repeated on the picture with the lines so far, where the response is below `threshold`,
 * drawn in black. That joins broken lines. */
FpPlane *fp_iterated_dog(FpJob *job, FpPlane *grey, FpPlane *flow, const FpDog *dog, int iterations,
                         float threshold);
/* The mean root of the strength of `edges`, over `sigma` pixels of that level of a pyramid. */
FpPlane *fp_busyness(FpJob *job, FpPlane *edges, int levels, float sigma);
/* The settings for where the detail map is white: thinner, shorter lines, and none dropped as
 * clutter. */
FpDog fp_finer_dog(FpDog dog);

/* A response as a tone on the finishing grid, from 0 for ink to 1 for paper. If it is enlarged, the
 * curve comes last, and is always antialiased. */
FpPlane *fp_tone(FpJob *job, FpPlane *response, FpToneArgs curve);

typedef enum { FP_BACKGROUND_PAPER, FP_BACKGROUND_TRANSPARENT, FP_BACKGROUND_PHOTO } FpBackground;

/* The finished drawing. The tints take their colours from `colours`, on the working grid. */
FpPlane *fp_draw(FpJob *job, FpPlane *tone, FpPlane *colours, FpInkArgs inks,
                 FpBackground background);
/* A tone in ink, on top of a picture on the finishing grid. */
FpPlane *fp_draw_over(FpJob *job, FpPlane *tone, FpPlane *picture, FpColor ink);
