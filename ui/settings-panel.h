/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The name and the settings of the step that is being edited, those that matter most first. */
#pragma once

#include "brush.h"

/* `advanced` is the expander that receives the other settings, and the maps. */
GtkWidget *fp_settings_panel_new(FpModel *model, FpBrush *brush, GtkExpander *advanced);
