/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The plug-in's link to GIMP: start-up, preferences, errors, and the lock round libgimp. */
#pragma once

#include "flowpaint.h"

/* Finds the translations that were installed with the plug-in, and returns their folder. */
const char *fp_session_bind_translations(void);
/* Must come before babl or GEGL starts. */
void fp_session_prepare(gboolean may_preview);
/* Starts babl and GEGL, for buffers only: no GEGL operation is loaded. */
void fp_session_start(void);
/* The number of threads that GIMP's preferences allow. */
int fp_session_threads(void);

/* libgimp is not thread-safe. While a second thread exists, every call of libgimp, and every use
 * of a drawable's buffer, must hold this recursive lock:
 *
 *     g_autoptr(GRecMutexLocker) lock = fp_session_lock();
 *
 * The functions of drawable.h and apply.h take it themselves. */
GRecMutexLocker *fp_session_lock(void);

/* Sets `error` to what GIMP said of the call that just failed, and returns FALSE. */
gboolean fp_session_fail(GError **error);
