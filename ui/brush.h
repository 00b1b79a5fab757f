/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Paints detail on the canvas, by mouse or by keys, and hands each stroke to the model. */
#pragma once

#include "canvas.h"
#include "studio.h"

#define FP_TYPE_BRUSH (fp_brush_get_type())
G_DECLARE_FINAL_TYPE(FpBrush, fp_brush, FP, BRUSH, GObject)

typedef enum { FP_TOOL_NONE, FP_TOOL_BRUSH, FP_TOOL_ERASER } FpTool;

/* Emits "changed" when the tool does, or whether the painted area is shown. */
FpBrush *fp_brush_new(const FpStudio *studio, FpCanvas *canvas);

FpTool fp_brush_get_tool(FpBrush *brush);
/* Taking up a tool gives the canvas the focus. Without one the canvas behaves as usual. */
void fp_brush_set_tool(FpBrush *brush, FpTool tool);

/* The brush's width, in hundredths of the picture's mean side. */
GtkAdjustment *fp_brush_get_size(FpBrush *brush);

/* During a stroke the painted area shows in any case. */
gboolean fp_brush_get_shown(FpBrush *brush);
void fp_brush_set_shown(FpBrush *brush, gboolean shown);
