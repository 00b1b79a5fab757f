/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The buttons that keep what is shown: as a favorite, or as a preset to rename and delete later. */
#pragma once

#include "model.h"

GtkWidget *fp_preset_buttons_new(FpModel *model);
