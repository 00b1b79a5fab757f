/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A rendered part of the picture, ready for the screen. */
#include "frame.h"

#include <glib/gi18n-lib.h>

FpFrame *fp_frame_new(const FpView *view, GError **error)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, view->area.width, view->area.height);
    if (cairo_surface_status(surface) != CAIRO_STATUS_SUCCESS) {
        cairo_surface_destroy(surface);
        g_set_error_literal(error, FP_ERROR, FP_ERROR_MEMORY,
                            _("There is not enough memory for the preview."));
        return NULL;
    }
    FpFrame *frame = g_atomic_rc_box_new(FpFrame);
    *frame = (FpFrame){.view = *view, .surface = surface, .opaque = TRUE};
    return frame;
}

FpFrame *fp_frame_ref(FpFrame *frame)
{
    return g_atomic_rc_box_acquire(frame);
}

static void clear_frame(gpointer frame)
{
    cairo_surface_destroy(((FpFrame *)frame)->surface);
}

void fp_frame_unref(FpFrame *frame)
{
    g_atomic_rc_box_release_full(frame, clear_frame);
}

static guint32 premultiply(guint32 value, guint32 alpha)
{
    return (value * alpha + 127) / 255;
}

static guint32 *pixel_at(const FpFrame *frame, int x, int y)
{
    gsize stride = cairo_image_surface_get_stride(frame->surface) / sizeof(guint32);
    return (guint32 *)cairo_image_surface_get_data(frame->surface) +
           (y - frame->view.area.y) * stride + (x - frame->view.area.x);
}

void fp_frame_fill_alpha(FpFrame *frame, int x, int y, const float *rgba, int n_pixels)
{
    guint32 *row = pixel_at(frame, x, y);

    for (int i = 0; i < n_pixels; i++, rgba += 4)
        row[i] = (guint32)(255 * CLAMP(*rgba, 0, 1)) << 24;
    frame->opaque = FALSE;
    cairo_surface_mark_dirty(frame->surface);
}

void fp_frame_fill_row(FpFrame *frame, const FpHost *host, int x, int y, const float *rgba,
                       int n_pixels)
{
    guint32 *row = pixel_at(frame, x, y);
    const guint8 *bytes = (guint8 *)row;

    host->to_screen(rgba, (guint8 *)row, n_pixels, host->data);
    for (int i = 0; i < n_pixels; i++, bytes += 4) {
        guint32 red = bytes[0], green = bytes[1], blue = bytes[2], alpha = bytes[3];
        if (alpha < 255) {
            frame->opaque = FALSE;
            red = premultiply(red, alpha);
            green = premultiply(green, alpha);
            blue = premultiply(blue, alpha);
        }
        row[i] = alpha << 24 | red << 16 | green << 8 | blue;
    }
    cairo_surface_mark_dirty(frame->surface);
}

static void paint_checkerboard(cairo_t *cr, int size)
{
    cairo_surface_t *tile = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 2 * size, 2 * size);
    cairo_t *tile_cr = cairo_create(tile);
    cairo_set_source_rgb(tile_cr, 0.6, 0.6, 0.6);
    cairo_paint(tile_cr);
    cairo_set_source_rgb(tile_cr, 0.4, 0.4, 0.4);
    cairo_rectangle(tile_cr, 0, 0, size, size);
    cairo_rectangle(tile_cr, size, size, size, size);
    cairo_fill(tile_cr);
    cairo_destroy(tile_cr);

    cairo_set_source_surface(cr, tile, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_REPEAT);
    cairo_paint(cr);
    cairo_surface_destroy(tile);
}

void fp_frame_draw(const FpFrame *frame, cairo_t *cr, double x, double y, double magnified,
                   cairo_filter_t filter, int check_size)
{
    cairo_save(cr);
    cairo_set_antialias(cr, CAIRO_ANTIALIAS_NONE);
    cairo_rectangle(cr, x, y, frame->view.area.width * magnified,
                    frame->view.area.height * magnified);
    cairo_clip(cr);
    if (!frame->opaque)
        paint_checkerboard(cr, check_size);
    cairo_translate(cr, x, y);
    cairo_scale(cr, magnified, magnified);
    cairo_set_source_surface(cr, frame->surface, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_PAD);
    cairo_pattern_set_filter(cairo_get_source(cr), filter);
    cairo_paint(cr);
    cairo_restore(cr);
}
