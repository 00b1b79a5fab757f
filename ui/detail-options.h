/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tools that say where detail is kept: the brush, the eraser and the selection. */
#pragma once

#include "brush.h"

/* It hides itself while no filter of the recipe takes a detail map. */
GtkWidget *fp_detail_options_new(FpModel *model, FpBrush *brush);
