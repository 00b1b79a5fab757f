/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A request's maps, with the detail that was painted, as they lie over one drawable. Any thread may
 * call these, without the session's lock. */
#pragma once

#include "drawable.h"
#include "ui/painting.h"
#include "ui/request.h"

typedef struct {
    FpDrawable *drawables[FP_N_MAPS];
    FpPaintedMap detail;
} FpDrawableMaps;

/* `painted` is the drawable that the dialog showed. Whatever comes of it, clear them afterwards. */
gboolean fp_drawable_maps_open(FpDrawableMaps *maps, const FpRequest *request, gint32 target,
                               gint32 painted, GError **error);
/* They must outlive the renderer's runs. */
void fp_drawable_maps_give(FpDrawableMaps *maps, FpRenderer *renderer, const FpRect *extent);
void fp_drawable_maps_clear(FpDrawableMaps *maps);

/* The request's detail map as a channel that is not in the image yet, or -1. */
gint32 fp_detail_channel_new(const FpRequest *request, gint32 painted, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FpDrawableMaps, fp_drawable_maps_clear)
