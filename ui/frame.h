/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A rendered part of the picture, ready for the screen. */
#pragma once

#include "host.h"
#include "viewport.h"

#include <cairo.h>

/* Reference-counted, and not changed once it is filled. */
typedef struct {
    FpView view;
    cairo_surface_t *surface;
    gboolean opaque;
} FpFrame;

FpFrame *fp_frame_new(const FpView *view, GError **error);
FpFrame *fp_frame_ref(FpFrame *frame);
void fp_frame_unref(FpFrame *frame);

/* Stores `n_pixels` of core's pixels from (x, y) of the view on, as `host` would show them. */
void fp_frame_fill_row(FpFrame *frame, const FpHost *host, int x, int y, const float *rgba,
                       int n_pixels);

/* The same for a mask: the pixels' red becomes the frame's alpha. */
void fp_frame_fill_alpha(FpFrame *frame, int x, int y, const float *rgba, int n_pixels);

/* Draws the frame's corner at (x, y), `magnified` times its size, over a checkerboard whose squares
 * are `check_size` across. */
void fp_frame_draw(const FpFrame *frame, cairo_t *cr, double x, double y, double magnified,
                   cairo_filter_t filter, int check_size);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpFrame, fp_frame_unref)
