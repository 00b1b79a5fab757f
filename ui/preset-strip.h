/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The shown filter's presets and the user's own, each on the user's picture. */
#pragma once

#include "studio.h"

/* It shows itself only on the page of filters. */
GtkWidget *fp_preset_strip_new(const FpStudio *studio);
