/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The widgets for one row of the shown filter's table. */
#pragma once

#include "model.h"

/* It is named after the setting, and is of no use once the model shows another filter. It looks
 * after its own visibility: while it has no effect it is hidden, or if shown `first` greyed. */
GtkWidget *fp_control_new(FpModel *model, int index, gboolean first);
