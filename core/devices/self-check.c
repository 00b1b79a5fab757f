/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tries a back end's kernels against the CPU before they are trusted with a picture. */
#include "devices/self-check.h"

#include "devices/passes.h"

/* A GPU rounds differently, and a threshold turns that into a few very different pixels. */
static const FpStrictness strictness = {.tolerance = 2e-3f, .outliers = 0.05f};

gboolean fp_self_check(FpBackend *gpu, const FpKernelCounts *kernels, FpProgressFunc progress,
                       gpointer progress_data, GError **error)
{
    /* The size is no multiple of a vector or of a block of threads. */
    FpTour tour = {.extent = {0, 0, 45, 34}, .progress = progress, .progress_data = progress_data};
    for (FpKernelId kernel = 0; kernel < FP_N_KERNELS; kernel++)
        tour.wanted.of[kernel] = kernels->of[kernel] > 0 && !fp_has_passed(gpu, kernel);
    if (!fp_any_kernel(&tour.wanted))
        return TRUE;

    FpBackend *twin = fp_twin_backend_new(gpu, &tour.wanted, &strictness, error);
    if (!twin)
        return FALSE;

    /* The dialog cancels often, and its next run should go on from here. */
    g_autoptr(GError) fault = NULL;
    gboolean ok = fp_tour(twin, &tour, &fault);
    if (ok || g_error_matches(fault, FP_ERROR, FP_ERROR_CANCELLED))
        for (FpKernelId kernel = 0; kernel < FP_N_KERNELS; kernel++)
            if (fp_twin_agreed(twin)->of[kernel] > 0)
                fp_note_pass(gpu, kernel);
    twin->free(twin);
    if (!ok)
        g_propagate_error(error, g_steal_pointer(&fault));
    return ok;
}
