/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Pictures in memory: making them, and measuring how they differ. */
#pragma once

#include "flowpaint.h"

typedef struct {
    FpRect rect;
    float *pixels;
} Picture;

/* Loops over the pixels of a rectangle. */
#define FOR_PIXELS(column, row, r)                              \
    for (int(row) = (r).y; (row) < (r).y + (r).height; (row)++) \
        for (int(column) = (r).x; (column) < (r).x + (r).width; (column)++)

/* Every sample is NaN, so one that is never written shows. */
Picture *picture_new(FpRect rect);
Picture *picture_crop(const Picture *picture, FpRect rect);
void picture_free(Picture *picture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Picture, picture_free)

static inline float *picture_at(const Picture *picture, int x, int y)
{
    return picture->pixels +
           4 * ((gsize)(y - picture->rect.y) * picture->rect.width + (x - picture->rect.x));
}

void picture_set(Picture *picture, int x, int y, double red, double green, double blue);
void picture_set_grey(Picture *picture, int x, int y, double grey);
Picture *picture_flat(int width, int height, double red, double green, double blue);
/* A stand-in for a photo: overlapping discs, some plain, some shaded, striped or grainy. */
Picture *picture_scene(int width, int height, guint32 seed);
/* Grey with Gaussian noise. */
Picture *picture_noise(int width, int height, double mean, double deviation);
/* Grey waves whose crests run at `degrees`, clockwise from the right. */
Picture *picture_stripes(int width, int height, double degrees, double period);
/* Leaves an oval with a soft rim and a half-clear band, and hides wild colours round it. */
void picture_cut_out(Picture *picture, guint32 seed);
/* The mean of each square of `factor` pixels. */
Picture *picture_reduce(const Picture *picture, int factor);
/* A sample of the standard normal distribution. */
double random_normal(GRand *random);

gboolean picture_is_finite(const Picture *picture);
/* These compare over `part`, which `whole` must cover. The first is the greatest difference in any
 * channel, infinite for NaN. The second, in decibels, leaves alpha out. */
double picture_difference(const Picture *part, const Picture *whole);
double picture_psnr(const Picture *part, const Picture *whole);

/* Of green, by central differences, so not on the border. */
void picture_gradient(const Picture *picture, int x, int y, double *dx, double *dy);
/* Of green too. */
double picture_mean(const Picture *picture, FpRect rect);
double picture_deviation(const Picture *picture, FpRect rect);
