/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From a recipe to a graph: what is done round every filter for scale and transparency. */
#pragma once

#include "graph/job.h"
#include "graph/reuse.h"

/* A picture as a host describes it. */
typedef struct {
    FpSource source, maps[FP_N_MAPS]; /* a map without `read` is absent */
    gboolean endless, has_alpha;
} FpPicture;

typedef struct {
    FpGraph graph;
    FpPlane *result;    /* straight RGBA, on the view's grid */
    gboolean has_alpha; /* the result's alpha may be below 1 */
    double scale;       /* of the last filter */
} FpChain;

/* `recipe` may be NULL. Clear the chain afterwards, also on failure. */
gboolean fp_chain_build(FpChain *chain, const FpPicture *picture, const FpRecipe *recipe,
                        double zoom, FpReuse reuse, GError **error);

static inline void fp_chain_clear(FpChain *chain)
{
    fp_graph_clear(&chain->graph);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FpChain, fp_chain_clear)
