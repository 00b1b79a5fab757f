/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How a GTK 3 window joins GIMP's own. Each version's folder supplies it. */
#pragma once

#include <gtk/gtk.h>

/* Starts GTK on GIMP's display, looking as much like GIMP as it can. FALSE without a display. */
gboolean fp_start_gtk(void);
/* Keeps the window above the image's. The session's lock must be held. */
void fp_stay_above_gimp(GtkWidget *window);
