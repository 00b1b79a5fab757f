/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which pixels of each plane a rectangle of one plane needs, and how to cut it up. */
#include "run/plan.h"

#include "base/memory.h"

/* Kernels reckon offsets within a plane in floats, which are exact for rows up to this and a halo.
 */
#define MAX_TILE_WIDTH 8192
#define MIN_TILE_WIDTH (4 * FP_MIN_LAUNCH_WIDTH)

/* How much more work, spent on halos, it is worth to have a second tile whose transfers overlap the
 * first's kernels, to fit a tile in the processor's cache, and to keep it within the memory budget.
 */
#define OVERLAP_WORTH 1.045
#define CACHE_WORTH 1.12
#define BUDGET_WORTH 3.0

/* A tile this many times the ideal size gains nothing from the cache. */
#define BEYOND_CACHE 3

gboolean fp_plan_init(FpPlan *plan, const FpGraph *graph, const FpPlane *goal, GError **error)
{
    *plan = (FpPlan){.goal = goal,
                     .planes = graph->planes,
                     .entries = fp_alloc((goal->id + 1) * sizeof(FpPlanEntry), error)};
    return plan->entries != NULL;
}

void fp_plan_clear(FpPlan *plan)
{
    g_clear_pointer(&plan->entries, fp_free);
}

static FpRect computed_part(const FpPlane *plane, FpRect needed)
{
    FpRect bounds = plane->grid.bounds,
           rect = plane->whole ? bounds : fp_rect_clamp(needed, bounds);

    if (rect.width < FP_MIN_LAUNCH_WIDTH && !plane->source) {
        rect.x = MAX(bounds.x, MIN(rect.x, fp_rect_right(bounds) - FP_MIN_LAUNCH_WIDTH));
        rect.width = FP_MIN_LAUNCH_WIDTH;
    }
    return rect;
}

static FpRect needed_of(const FpInput *input, const FpPlane *user, FpRect rect)
{
    const FpGrid *grid = &input->plane->grid;
    double x = user->grid.step_x / grid->step_x, y = user->grid.step_y / grid->step_y;
    int before = input->side <= 0, after = input->side >= 0;

    if (input->plane->table || input->anywhere)
        return grid->bounds;
    return fp_rect_between(
        (int)floor((rect.x + 0.5) * x - 0.5) - before * input->reach_x,
        (int)floor((rect.y + 0.5) * y - 0.5) - before * input->reach_y,
        (int)ceil((fp_rect_right(rect) - 0.5) * x - 0.5) + 1 + after * input->reach_x,
        (int)ceil((fp_rect_bottom(rect) - 0.5) * y - 0.5) + 1 + after * input->reach_y);
}

static double bytes_of(const FpPlan *plan, const FpPlane *plane)
{
    return fp_rect_area(fp_plan_held(&plan->entries[plane->id])) * plane->channels * sizeof(float);
}

void fp_plan(FpPlan *plan, FpRect rect, FpPlanDepth depth, FpCache *cache)
{
    const FpPlane *goal = plan->goal;
    double live = 0;

    memset(plan->entries, 0, (goal->id + 1) * sizeof(FpPlanEntry));
    plan->entries[goal->id].needed = rect;
    plan->cost = plan->tile_bytes = plan->kept_bytes = 0;

    for (int id = goal->id; id >= 0; id--) {
        const FpPlane *plane = plan->planes[id];
        FpPlanEntry *entry = &plan->entries[id];
        if (fp_rect_is_empty(entry->needed))
            continue;

        gboolean kept = plane->keep && plane != goal;
        gboolean held = kept && (depth == FP_PLAN_TILE ||
                                 (cache && fp_cache_holds(cache, plane, entry->needed)));
        if (kept && !held)
            entry->needed = fp_rect_grown(entry->needed, plane->margin);
        entry->computed = plane == goal && plane->keep ? rect : computed_part(plane, entry->needed);
        entry->given = held || (kept && depth == FP_PLAN_BLOCK && plane->keep == FP_KEEP_STREAMED);
        plan->kept_bytes += kept && !plane->whole ? bytes_of(plan, plane) : 0;
        if (entry->given)
            continue;

        plan->cost += plane->cost * fp_rect_area(entry->computed);
        for (int i = 0; i < FP_MAX_INPUTS; i++) {
            const FpPlane *input = plane->in[i].plane;
            if (!input)
                continue;
            FpPlanEntry *source = &plan->entries[input->id];
            live -= input->keep ? 0 : bytes_of(plan, input);
            source->needed =
                fp_rect_union(source->needed, needed_of(&plane->in[i], plane, entry->computed));
            source->last_user = MAX(source->last_user, id);
            live += input->keep ? 0 : bytes_of(plan, input);
        }
        /* Walking backwards, a plane is live from its last user to its own making. */
        plan->tile_bytes = MAX(plan->tile_bytes, live + (goal->keep ? 0 : bytes_of(plan, goal)));
        if (plane != goal && !plane->keep)
            live -= fp_rect_area(entry->needed) * plane->channels * sizeof(float);
    }
}

typedef struct {
    FpTiling tiling;
    double cost, bytes;
} Cut;

/* A cut is judged by its middle tile. */
static Cut try_cut(FpPlan *plan, FpPlanDepth depth, FpTiling tiling)
{
    if (tiling.rows > tiling.whole.height ||
        (tiling.columns > 1 && tiling.whole.width / tiling.columns < MIN_TILE_WIDTH))
        return (Cut){.tiling = tiling, .cost = INFINITY, .bytes = 0};

    FpRect tile = fp_tile(&tiling, tiling.columns / 2, tiling.rows / 2);
    fp_plan(plan, tile, depth, NULL);
    return (Cut){.tiling = tiling,
                 .cost = plan->cost / fp_rect_area(tile),
                 .bytes = depth == FP_PLAN_TILE ? plan->tile_bytes : plan->kept_bytes};
}

static Cut cut(FpPlan *plan, FpRect rect, FpPlanDepth depth, double ideal_bytes, double budget)
{
    Cut best = try_cut(plan, depth, (FpTiling){rect, (rect.width - 1) / MAX_TILE_WIDTH + 1, 1});
    double least_cost = best.cost;
    Cut cheap = best;

    while (best.bytes > ideal_bytes) {
        FpTiling now = best.tiling;
        Cut lower =
            try_cut(plan, depth, (FpTiling){rect, now.columns, now.rows + 1 + now.rows / 3});
        Cut narrower =
            try_cut(plan, depth, (FpTiling){rect, now.columns + 1 + now.columns / 3, now.rows});
        /* Long rows suit memory and hosts, so they win a near tie. */
        Cut next = lower.cost <= narrower.cost * 1.002 ? lower : narrower;
        if (next.cost > least_cost * (best.bytes > budget ? BUDGET_WORTH : CACHE_WORTH))
            break;
        if (best.bytes > budget || next.cost <= least_cost * OVERLAP_WORTH)
            cheap = next;
        best = next;
    }
    return best.bytes > BEYOND_CACHE * ideal_bytes ? cheap : best;
}

FpTiling fp_plan_blocks(FpPlan *plan, FpRect rect, double bytes)
{
    return cut(plan, rect, FP_PLAN_BLOCK, bytes, bytes).tiling;
}

FpTiling fp_plan_tiles(FpPlan *plan, FpRect rect, const FpBackend *backend)
{
    return cut(plan, rect, FP_PLAN_TILE, (double)backend->tile_bytes,
               (double)backend->max_tile_bytes)
        .tiling;
}
