/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Small, true pictures of what choosing some settings would give, and the queue that makes them. */
#pragma once

#include "studio.h"

/* It makes one picture at a time, first for those in view, and gives way to the preview. */
FpThumbnails *fp_thumbnails_new(const FpStudio *studio);
/* After its thumbnails, and before the worker. */
void fp_thumbnails_free(FpThumbnails *thumbnails);
void fp_thumbnails_set_paused(FpThumbnails *thumbnails, gboolean paused);
/* Whether they show the whole picture from afar, and not a close-up. */
void fp_thumbnails_set_whole(FpThumbnails *thumbnails, gboolean whole);
gboolean fp_thumbnails_get_whole(const FpThumbnails *thumbnails);

#define FP_TYPE_THUMBNAIL (fp_thumbnail_get_type())
G_DECLARE_FINAL_TYPE(FpThumbnail, fp_thumbnail, FP, THUMBNAIL, GtkDrawingArea)

GtkWidget *fp_thumbnail_new(FpThumbnails *thumbnails, int width, int height);
/* It shows the model's request with these settings in place of the step that is being edited. */
void fp_thumbnail_set_settings(FpThumbnail *thumbnail, const FpSettings *settings);
/* NULL while its picture is missing or out of date. */
const FpFrame *fp_thumbnail_get_frame(FpThumbnail *thumbnail);
