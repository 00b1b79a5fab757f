/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a filter's pipeline is laid out in.
 *
 * A filter is handed the picture reduced by `scale`, finite and opaque. It returns a picture on the
 * finishing grid, whose fourth channel is 1 unless it called fp_job_set_translucent(). At scale 1
 * the two grids are the same. Otherwise it computes what is smooth, calls fp_enlarge(), and applies
 * its sharp last step to that. */
#pragma once

#include "graph/graph.h"

struct FpJob {
    FpGraph *graph;
    FpGrid full, working, finishing;
    FpPlane *input; /* premultiplied, on the finishing grid or a finer one */
    gboolean has_alpha, translucent;
    const FpSource *maps[FP_N_MAPS]; /* NULL where there is none */
};

/* fp_step(job, FP_RUN(kernel, arguments), .in = {...}, .cost = ...) adds a plane; see FpStep. */
#define fp_step(job, ...) fp_graph_add_step((job)->graph, &(FpStep){__VA_ARGS__})

/* Finishing pixels to a working pixel. */
static inline double fp_magnification(const FpJob *job)
{
    return job->working.step_x / job->finishing.step_x;
}
static inline gboolean fp_is_enlarged(const FpJob *job)
{
    return fp_magnification(job) > 1;
}
static inline void fp_job_set_translucent(FpJob *job)
{
    job->translucent = TRUE;
}

/* Marks the end of a costly stage, which the preview need not repeat when later settings change. */
static inline FpPlane *fp_checkpoint(FpPlane *plane)
{
    plane->keep = MAX(plane->keep, FP_KEEP_FOR_PREVIEW);
    plane->margin = 16; /* for when they look a little further */
    return plane;
}
