/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The interactive run: joins the dialog in ui/ to the drawables, of which it shows the first. */
#pragma once

#include "apply.h"
#include "ui/window.h"

/* Opens the dialog, which on OK calls fp_apply(). `request` arrives as it was last used in this
 * session of GIMP (a map may have been deleted since) and leaves as what was applied, which Repeat
 * will apply again. Both ways it holds a reference to its painting. Cancel is FP_ERROR_CANCELLED;
 * GIMP shows any other error. */
gboolean fp_dialog_run(const gint32 *drawables, int n_drawables, const FpOpening *opening,
                       FpRequest *request, GError **error);
