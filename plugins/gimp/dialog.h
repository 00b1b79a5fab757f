/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The interactive run: joins the dialog in ui/ to the drawables, of which it shows the first. */
#pragma once

#include "apply.h"

/* Opens the dialog on the first filter of `request`, with that filter's last-used settings, and on
 * OK calls fp_apply(). `request` arrives with the maps and options last used in this session of
 * GIMP (a map may have been deleted since) and leaves as what was applied, which Repeat will
 * apply again. Cancel is FP_ERROR_CANCELLED; GIMP shows any other error. */
gboolean fp_dialog_run(const gint32 *drawables, int n_drawables, FpRequest *request,
                       GError **error);
