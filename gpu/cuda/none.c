/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What takes the back end's place in a build without CUDA. */
#include <glib/gi18n-lib.h>

#include "devices/gpu.h"

FpBackend *fp_cuda_open(int number G_GNUC_UNUSED, gboolean *absent, GError **error)
{
    *absent = TRUE;
    g_set_error_literal(error, FP_ERROR, FP_ERROR_DEVICE, _("Flowpaint was built without CUDA."));
    return NULL;
}

void fp_cuda_list(GString *text)
{
    g_string_append_printf(text, "%s\n", _("Flowpaint was built without CUDA."));
}
