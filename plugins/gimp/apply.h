/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Applies a recipe to drawables, or to every layer of their image, as one undo step. */
#pragma once

#include "ui/request.h"

/* The recipe in place, as pixels, without maps. */
void fp_request_init(FpRequest *request, const FpRecipe *recipe);

/* Filters the selected part. A layer gains an alpha channel if the result needs one. Nothing
 * reaches the image or its undo history until all is rendered, so a failure or a cancel
 * (FP_ERROR_CANCELLED) leaves both as they were.
 *
 * `progress` runs on the calling thread, which may be any, without the session's lock. NULL shows
 * GIMP's own progress bar. The caller must not hold that lock, and flushes the displays. */
gboolean fp_apply(const gint32 *drawables, int n_drawables, const FpRequest *request,
                  FpProgressFunc progress, gpointer data, GError **error);
