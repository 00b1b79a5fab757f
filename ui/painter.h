/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes the pictures that the dialog shows. Use it on the worker's thread only. */
#pragma once

#include "draft.h"
#include "frame.h"
#include "host.h"

typedef struct FpPainter FpPainter;

/* Reads nothing yet. `host` must outlive it. */
FpPainter *fp_painter_new(const FpHost *host);
void fp_painter_free(FpPainter *painter);
/* Lets go of the memory that makes later pictures quicker. */
void fp_painter_forget(FpPainter *painter);

/* Whom the pictures from now on report to, and who can cancel them. */
void fp_painter_set_progress(FpPainter *painter, FpProgressFunc progress, gpointer data);

/* The whole picture that the request starts from, small. */
FpFrame *fp_painter_paint_overview(FpPainter *painter, const FpRequest *request, GError **error);
FpFrame *fp_painter_paint_original(FpPainter *painter, const FpRequest *request, const FpView *view,
                                   GError **error);
/* What the request will make of the picture, within the selection. */
FpFrame *fp_painter_paint_result(FpPainter *painter, const FpRequest *request, const FpView *view,
                                 GError **error);
/* Whether a draft, a quick likeness of the result, is to be had. Any thread may ask. */
gboolean fp_painter_can_draft(const FpPainter *painter, const FpRequest *request,
                              const FpView *view);
/* Analyses about `n_pixels`, which is FP_DRAFT_PIXELS at most. */
FpFrame *fp_painter_paint_draft(FpPainter *painter, const FpRequest *request, const FpView *view,
                                int n_pixels, GError **error);
/* The result, whatever is selected, in at most `width` by `height`: all of it, or a close-up. */
FpFrame *fp_painter_paint_thumbnail(FpPainter *painter, const FpRequest *request, int width,
                                    int height, gboolean whole, GError **error);
/* The whole of the request's detail map without the painting, small, as a frame's alpha. */
FpFrame *fp_painter_paint_detail_map(FpPainter *painter, const FpRequest *request, GError **error);

/* What the last result was computed on. */
const char *fp_painter_get_device_name(const FpPainter *painter);
