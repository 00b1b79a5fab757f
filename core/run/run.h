/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Carries a graph out.
 *
 * A rectangle is cut into blocks, and each block into tiles. For a block, the kept planes are
 * computed first, each in the same way; then each tile runs the remaining kernels in turn. */
#pragma once

#include "base/traffic.h"
#include "graph/graph.h"
#include "run/cache.h"

typedef struct {
    const FpGraph *graph;
    FpCache *cache;
    int origin_x, origin_y; /* where the grids' origin lies in the sources' coordinates */
    gboolean reuse;         /* leave kept planes in the cache */

    FpProgressFunc progress; /* may be NULL */
    gpointer progress_data;
    double cost; /* of everything, halos aside, for the fraction */
    double done, worth;
    gint64 next_report;
    FpBuffer *last_read, *last_written;
    FpTraffic traffic;
} FpRun;

/* Computes `area` of the plane and hands it to `write`. Kept planes are computed for the blocks of
 * `horizon`, which contains `area`. */
gboolean fp_run(FpRun *run, const FpPlane *plane, FpRect area, FpRect horizon, FpWriteFunc write,
                gpointer data, GError **error);

/* Called when the back end has finished. */
void fp_run_clear(FpRun *run);
