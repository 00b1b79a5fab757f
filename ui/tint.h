/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shows the detail map on the canvas, as a colour on top of the picture. */
#pragma once

#include "canvas.h"
#include "studio.h"

typedef struct FpTint FpTint;

FpTint *fp_tint_new(const FpStudio *studio, FpCanvas *canvas);
void fp_tint_free(FpTint *tint);

/* Draws the model's map and painting, and a stroke that is under way, in the screen's pixels. A map
 * that has not been read yet is fetched, and the canvas then redrawn. */
void fp_tint_draw(FpTint *tint, cairo_t *cr, const FpDab *stroke, gsize n_dabs);
