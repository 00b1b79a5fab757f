/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The procedure that filters files. */
#pragma once

#include <glib.h>

/* `files` ends with NULL. A fault in the arguments is an FP_ERROR_RECIPE. */
gboolean fp_gimp_batch(const char *recipe, const char *const *files, const char *output,
                       const char *options, int *n_written, GError **error);
