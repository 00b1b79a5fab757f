/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How much of a device's memory a renderer takes. */
#pragma once

#include <glib/gi18n-lib.h>

#include "kernels/backend.h"

/* Larger tiles would gain little, and each download holds up to a tile of the host's memory. */
static inline void fp_gpu_budget(FpBackend *backend, guint64 free_bytes)
{
    backend->tile_bytes = MIN(free_bytes / 16, 64 << 20);
    backend->max_tile_bytes = MIN(free_bytes / 4, 256 << 20);
    backend->store_bytes = CLAMP(free_bytes / 2, 1, 1 << 30);
}

static inline void fp_gpu_set_memory_error(GError **error)
{
    g_set_error_literal(error, FP_ERROR, FP_ERROR_DEVICE, _("The GPU ran out of memory."));
}
