/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What Flowpaint's own hosts may ask of a renderer beyond the public API. */
#pragma once

#include "base/traffic.h"
#include "devices/devices.h"
#include "flowpaint.h"
#include "graph/reuse.h"

void fp_renderer_set_reuse(FpRenderer *renderer, FpReuse reuse);
/* The pixels of the picture or of a map have changed: drop what was kept. Setting a map again drops
 * only what depends on it. */
void fp_renderer_invalidate(FpRenderer *renderer);

/* Renders the picture as seen from afar: 0 < zoom <= 1. `area` and the rectangles given to `write`
 * are in view pixels, counted from the extent's corner; the view is ceil(zoom * size) across. A
 * NULL recipe gives the picture itself. Zoom 1 gives the pixels of fp_renderer_run(). */
gboolean fp_renderer_run_zoomed(FpRenderer *renderer, const FpRecipe *recipe, double zoom,
                                const FpRect *area, FpWriteFunc write, gpointer data,
                                GError **error);

/* Whether the recipe makes parts of this picture, which has no alpha, transparent. */
gboolean fp_renderer_adds_alpha(FpRenderer *renderer, const FpRecipe *recipe);

/* The part of the extent that rendering `area` may read, which depends on the kind of reuse. */
FpRect fp_renderer_required(FpRenderer *renderer, const FpRecipe *recipe, const FpRect *area);
/* The part of the result that may change when the pixels in `changed` do. */
FpRect fp_renderer_affected(FpRenderer *renderer, const FpRecipe *recipe, const FpRect *changed);

void fp_renderer_set_device(FpRenderer *renderer, FpDevice device);
/* What the last run ended on, such as "CPU (avx2)"; NULL before the first. */
const char *fp_renderer_get_device_name(const FpRenderer *renderer);
/* Of the last run that succeeded. */
FpTraffic fp_renderer_get_traffic(const FpRenderer *renderer);
