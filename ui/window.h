/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The dialog. It knows core and GTK, and reaches the picture only through an FpHost. */
#pragma once

#include "host.h"

#include <gtk/gtk.h>

#define FP_TYPE_WINDOW (fp_window_get_type())
G_DECLARE_FINAL_TYPE(FpWindow, fp_window, FP, WINDOW, GtkWindow)

/* How the dialog comes to open. */
typedef struct {
    const FpFilter *filter; /* whose menu entry it is; NULL for the gallery of looks */
    /* The request is the last thing applied, to be shown as it was. Otherwise the gallery starts
     * from the look last used, and a filter from its last-used settings. */
    gboolean again;
} FpOpening;

/* `host` must outlive the window, which starts to read the picture at once.
 *
 * It emits "finished", with whether the request was applied, when it should be destroyed. */
GtkWidget *fp_window_new(const FpHost *host, const FpRequest *request, const FpOpening *opening);

/* What is chosen, as the host is asked to apply it. Its painting lasts as long as the window. */
FpRequest fp_window_get_request(FpWindow *window);
