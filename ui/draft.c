/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How a quick likeness of a result is had from a small copy of the picture. */
#include "draft.h"

#include "render/renderer.h"

#include <math.h>

static void set_nearest(FpSettings *settings, int index, double value)
{
    const FpParam *param = &settings->filter->params[index];
    double min, max;
    fp_param_range(param, &min, &max);
    settings->values[index] = CLAMP(param->type == FP_PARAM_INT ? round(value) : value, min, max);
}

/* Analyses the small copy on a grid of at least `grid` of the host's pixels, and shortens the
 * lengths so that strokes keep their size. */
static void coarsen(FpSettings *settings, double grid, const FpRect *extent,
                    const FpView *small_copy)
{
    double scale = fp_resolve_scale(settings->values[FP_SCALE_INDEX], extent);
    set_nearest(settings, FP_SCALE_INDEX, MAX(1, MAX(grid, scale) * small_copy->zoom));
    double coarser = settings->values[FP_SCALE_INDEX] / small_copy->zoom / scale;

    for (int i = FP_SCALE_INDEX + 1; i < settings->filter->n_params; i++)
        if (settings->filter->params[i].unit == FP_UNIT_PIXELS && settings->values[i] != 0)
            set_nearest(settings, i, settings->values[i] / coarser);
}

/* The part of the small copy that `view` shows, at `zoom` against the host's picture. */
static FpView view_of_small_copy(const FpView *small_copy, const FpView *view, double zoom)
{
    const FpRect *size = &small_copy->area, *area = &view->area;
    FpView whole = fp_view_of_whole(size->width, size->height, MIN(1, zoom / small_copy->zoom));
    double factor = whole.zoom * small_copy->zoom / view->zoom;
    int right = MIN(whole.area.width, (int)ceil((area->x + area->width) * factor));
    int bottom = MIN(whole.area.height, (int)ceil((area->y + area->height) * factor));
    int left = MIN(right - 1, (int)(area->x * factor));
    int top = MIN(bottom - 1, (int)(area->y * factor));
    return (FpView){.zoom = whole.zoom, .area = {left, top, right - left, bottom - top}};
}

/* The spacing, in the host's pixels, at which a draft of `view` analyses the picture. */
static double draft_grid(const FpView *small_copy, const FpView *view, int n_pixels)
{
    double grid = sqrt((double)view->area.width * view->area.height / n_pixels) / view->zoom;
    return MAX(grid, 1 / small_copy->zoom);
}

gboolean fp_draft_is_useful(const FpView *small_copy, const FpView *view)
{
    /* From close up the small copy is too blurred. */
    double grid = draft_grid(small_copy, view, FP_DRAFT_PIXELS);
    return grid > 1.4 && grid * view->zoom < 6;
}

FpDraft fp_draft_plan(const FpRecipe *recipe, const FpView *view, int n_pixels,
                      const FpRect *extent, const FpView *small_copy)
{
    double grid = draft_grid(small_copy, view, n_pixels);
    FpDraft draft = {.recipe = *recipe,
                     .view = view_of_small_copy(small_copy, view, MIN(view->zoom, 2 / grid))};

    for (int i = 0; i < recipe->n_steps; i++)
        coarsen(&draft.recipe.steps[i], grid, extent, small_copy);
    return draft;
}
