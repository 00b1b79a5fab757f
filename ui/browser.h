/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The left of the window: the gallery of looks or the list of filters, as the model's page says. */
#pragma once

#include "studio.h"

#define FP_TYPE_BROWSER (fp_browser_get_type())
G_DECLARE_FINAL_TYPE(FpBrowser, fp_browser, FP, BROWSER, GtkBox)

/* Grabbing the focus gives it to the chosen tile. */
GtkWidget *fp_browser_new(const FpStudio *studio);
/* Turns to the gallery, and gives its search field the focus. */
void fp_browser_start_search(FpBrowser *browser);
