/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tries a back end's kernels against the CPU before they are trusted with a picture. */
#pragma once

#include "devices/twin.h"

/* Checks those of the kernels that have not passed on this device before. Only a first run needs
 * them compiled, so none but these is. `progress` may be NULL; see FpTour. */
gboolean fp_self_check(FpBackend *gpu, const FpKernelCounts *kernels, FpProgressFunc progress,
                       gpointer progress_data, GError **error);
