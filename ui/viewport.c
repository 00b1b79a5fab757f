/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which part of a picture a window shows, and how large. */
#include "viewport.h"

#include <float.h>
#include <math.h>
#include <string.h>

FpView fp_view_of_whole(int width, int height, double zoom)
{
    /* Core rounds the zoom to a float. A last row that is thinner than that error may not exist. */
    double sure = zoom * (1 - 2 * FLT_EPSILON);
    return (FpView){.zoom = zoom,
                    .area = {0, 0, (int)ceil(width * sure), (int)ceil(height * sure)}};
}

gboolean fp_view_equal(const FpView *a, const FpView *b)
{
    return a->zoom == b->zoom && memcmp(&a->area, &b->area, sizeof a->area) == 0;
}

static double fitted_zoom(const FpViewport *viewport)
{
    double zoom = MIN((double)viewport->width / viewport->picture_width,
                      (double)viewport->height / viewport->picture_height);
    /* A small picture stays crisp at a whole zoom. */
    return zoom >= 1 ? MIN(floor(zoom), FP_MAX_ZOOM) : zoom;
}

/* Centres what is smaller than the window, and leaves no gap beside what is larger. */
static double place(double position, int size, int window)
{
    return size <= window ? floor((window - size) / 2.0) : CLAMP(position, window - size, 0);
}

void fp_viewport_move_to(FpViewport *viewport, double x, double y)
{
    FpRect bounds = fp_viewport_get_bounds(viewport);
    viewport->x = place(x, bounds.width, viewport->width);
    viewport->y = place(y, bounds.height, viewport->height);
}

void fp_viewport_fit(FpViewport *viewport)
{
    viewport->zoom = fitted_zoom(viewport);
    viewport->fitted = TRUE;
    fp_viewport_move_to(viewport, 0, 0);
}

void fp_viewport_init(FpViewport *viewport, int picture_width, int picture_height)
{
    *viewport = (FpViewport){
        .picture_width = picture_width, .picture_height = picture_height, .width = 1, .height = 1};
    fp_viewport_fit(viewport);
}

void fp_viewport_resize(FpViewport *viewport, int width, int height)
{
    double x = viewport->x + (width - viewport->width) / 2.0;
    double y = viewport->y + (height - viewport->height) / 2.0;
    viewport->width = MAX(width, 1);
    viewport->height = MAX(height, 1);
    if (viewport->fitted)
        fp_viewport_fit(viewport);
    else
        fp_viewport_move_to(viewport, x, y);
}

void fp_viewport_zoom_to(FpViewport *viewport, double zoom, double x, double y)
{
    double fitted = fitted_zoom(viewport);
    zoom = CLAMP(zoom, MIN(fitted, 1) / 4, FP_MAX_ZOOM);
    double factor = zoom / viewport->zoom;
    viewport->zoom = zoom;
    viewport->fitted = zoom == fitted && zoom != 1;
    fp_viewport_move_to(viewport, x - (x - viewport->x) * factor, y - (y - viewport->y) * factor);
}

void fp_viewport_zoom_by(FpViewport *viewport, double factor, double x, double y)
{
    const double stops[] = {1, fitted_zoom(viewport)};
    double zoom = viewport->zoom * factor;
    for (gsize i = 0; i < G_N_ELEMENTS(stops); i++) {
        gboolean passes = (viewport->zoom - stops[i]) * (zoom - stops[i]) < 0;
        if (passes || fabs(zoom / stops[i] - 1) < 1e-6)
            zoom = stops[i];
    }
    fp_viewport_zoom_to(viewport, zoom, x, y);
}

FpRect fp_viewport_get_bounds(const FpViewport *viewport)
{
    FpRect bounds =
        fp_view_of_whole(viewport->picture_width, viewport->picture_height, viewport->zoom).area;
    bounds.x = (int)round(viewport->x);
    bounds.y = (int)round(viewport->y);
    return bounds;
}

FpView fp_viewport_get_view(const FpViewport *viewport)
{
    FpView whole =
        fp_view_of_whole(viewport->picture_width, viewport->picture_height, MIN(viewport->zoom, 1));
    FpRect bounds = fp_viewport_get_bounds(viewport);
    double magnified = viewport->zoom / whole.zoom;
    int left = MAX(0, (int)floor(-bounds.x / magnified));
    int top = MAX(0, (int)floor(-bounds.y / magnified));
    int right = MIN(whole.area.width, (int)ceil((viewport->width - bounds.x) / magnified));
    int bottom = MIN(whole.area.height, (int)ceil((viewport->height - bounds.y) / magnified));
    return (FpView){.zoom = whole.zoom, .area = {left, top, right - left, bottom - top}};
}
