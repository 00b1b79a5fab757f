/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The canvas with its toolbar, its signs of work under way, and its messages. */
#pragma once

#include "brush.h"
#include "updater.h"

#define FP_TYPE_PREVIEW (fp_preview_get_type())
G_DECLARE_FINAL_TYPE(FpPreview, fp_preview, FP, PREVIEW, GtkBox)

/* Its buttons use the window's actions. */
GtkWidget *fp_preview_new(const FpStudio *studio);
FpCanvas *fp_preview_get_canvas(FpPreview *preview);
FpUpdater *fp_preview_get_updater(FpPreview *preview);
FpBrush *fp_preview_get_brush(FpPreview *preview);
