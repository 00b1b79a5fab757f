/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The choices of a host that can keep a result as a layer effect. */
#pragma once

#include "model.h"

/* The check that has OK write pixels. It is ticked and greyed while there is no other way. */
GtkWidget *fp_merge_option_new(FpModel *model);
/* Offers to edit the layer's effect, and says why none can be kept. It shows itself as needed. */
GtkWidget *fp_effect_bar_new(FpModel *model);
