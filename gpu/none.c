/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What takes the back end's place in a build without CUDA. */
#include <glib/gi18n-lib.h>

#include "devices/gpu.h"

FpBackend *fp_gpu_open(gboolean *absent, GError **error)
{
    *absent = TRUE;
    g_set_error_literal(error, FP_ERROR, FP_ERROR_DEVICE, _("Flowpaint was built without CUDA."));
    return NULL;
}

void fp_gpu_list(GString *text G_GNUC_UNUSED)
{
}
