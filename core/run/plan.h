/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which pixels of each plane a rectangle of one plane needs, and how to cut it up. */
#pragma once

#include "base/rect.h"
#include "graph/graph.h"
#include "run/cache.h"

/* How far back a plan looks. */
typedef enum {
    FP_PLAN_TILE,  /* to the nearest kept planes */
    FP_PLAN_BLOCK, /* through those, to the streamed ones */
    FP_PLAN_ALL,   /* to the sources */
} FpPlanDepth;

typedef struct {
    FpRect needed; /* by the plane's users; empty if it has none. It may pass the grid's bounds. */
    FpRect computed;  /* by its kernel; the rest repeats the edge */
    int last_user;    /* the highest id among its users */
    gboolean given;   /* it is not computed under this plan */
    FpBuffer *buffer; /* for whoever carries the plan out */
} FpPlanEntry;

typedef struct {
    const FpPlane *goal;
    FpPlane *const *planes;
    FpPlanEntry *entries; /* by id, up to the goal's */
    double cost;
    double tile_bytes; /* the most that is in use at once, kept planes aside */
    double kept_bytes;
} FpPlan;

gboolean fp_plan_init(FpPlan *plan, const FpGraph *graph, const FpPlane *goal, GError **error);
void fp_plan_clear(FpPlan *plan);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FpPlan, fp_plan_clear)

/* Plans `rect` of the goal. Kept planes that `cache` holds count as given; it may be NULL. */
void fp_plan(FpPlan *plan, FpRect rect, FpPlanDepth depth, FpCache *cache);

/* The rectangle that a plane's memory must cover. */
static inline FpRect fp_plan_held(const FpPlanEntry *entry)
{
    return fp_rect_union(entry->needed, entry->computed);
}

/* Cuts `rect` into blocks whose kept planes fit in `bytes`. */
FpTiling fp_plan_blocks(FpPlan *plan, FpRect rect, double bytes);
/* Cuts `rect` into tiles that suit the back end. */
FpTiling fp_plan_tiles(FpPlan *plan, FpRect rect, const FpBackend *backend);
