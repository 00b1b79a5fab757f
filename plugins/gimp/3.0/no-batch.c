/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The batch procedure loads and saves through libgimp 2.10. */
#include "batch.h"

#include "flowpaint.h"

gboolean fp_gimp_batch(G_GNUC_UNUSED const char *recipe, G_GNUC_UNUSED const char *const *files,
                       G_GNUC_UNUSED const char *output, G_GNUC_UNUSED const char *options,
                       G_GNUC_UNUSED int *n_written, GError **error)
{
    g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT, "This procedure needs GIMP 2.10.");
    return FALSE;
}
