/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Carries a graph out. */
#include "run/run.h"

#include "run/load.h"
#include "run/plan.h"

#include <glib/gi18n-lib.h>

#define BLOCK_BYTES (104 << 20)
#define STRIP_COST 2e6 /* of what is loaded between two chances to cancel */
#define REPORT_INTERVAL (10 * G_TIME_SPAN_MILLISECOND)

/* Where a plane's pixels go: into its buffer if it is kept, else to the host. */
typedef struct {
    const FpBuffer *buffer;
    FpWriteFunc write;
    gpointer data;
} Target;

static gboolean render(FpRun *run, const FpPlane *plane, FpRect area, FpRect horizon,
                       const Target *target, GError **error);

/* Counts work as done, and gives the host its chance to cancel. */
static gboolean advance(FpRun *run, double cost, GError **error)
{
    run->done += cost * run->worth;
    if (!run->progress || g_get_monotonic_time() < run->next_report)
        return TRUE;
    if (!run->progress(MIN(run->done / MAX(run->cost, 1.0), 0.99), run->progress_data)) {
        g_set_error_literal(error, FP_ERROR, FP_ERROR_CANCELLED, _("Cancelled"));
        return FALSE;
    }
    run->next_report = g_get_monotonic_time() + REPORT_INTERVAL;
    return TRUE;
}

static gboolean load(FpRun *run, const FpPlane *plane, const FpPlaneView *view, FpRect rect,
                     GError **error)
{
    int count = (int)(fp_rect_area(rect) * plane->cost / STRIP_COST);
    FpTiling strips = {.whole = rect, .columns = 1, .rows = CLAMP(count, 1, rect.height)};

    run->traffic.uploads += strips.rows;
    run->traffic.bytes_up += fp_rect_area(rect) * plane->channels * sizeof(float);
    for (int i = 0; i < strips.rows; i++) {
        FpRect strip = fp_tile(&strips, 0, i);
        if (!fp_load(run->cache->backend, plane, run->origin_x, run->origin_y, view, &strip,
                     error) ||
            !advance(run, fp_rect_area(strip) * plane->cost, error))
            return FALSE;
    }
    return TRUE;
}

/* In slices, so that a cancel never waits long and no launch trips a display's watchdog. */
static gboolean launch(FpRun *run, const FpPlan *plan, const FpPlane *plane, const FpPlaneView *out,
                       GError **error)
{
    FpBackend *backend = run->cache->backend;
    FpRect rect = plan->entries[plane->id].computed, bounds = plane->grid.bounds;
    FpLaunch launch = {
        .kernel = plane->kernel,
        .io = fp_io_within(out, &bounds),
        .args = plane->args,
        .cost = (float)plane->cost,
    };
    for (int i = 0; i < FP_MAX_INPUTS; i++)
        if (plane->in[i].plane)
            launch.io.in[i] = plan->entries[plane->in[i].plane->id].buffer->view;

    double count = ceil(fp_rect_area(rect) * plane->cost / backend->slice_cost);
    FpTiling slices = {rect, 1, (int)CLAMP(count, 1, rect.height)};
    int most_columns = rect.width / FP_MIN_LAUNCH_WIDTH;
    slices.columns = (int)CLAMP(count / slices.rows, 1, most_columns);
    run->traffic.launches += slices.rows * slices.columns;
    for (int i = 0; i < slices.rows * slices.columns; i++) {
        FpRect slice = fp_tile(&slices, i % slices.columns, i / slices.columns);
        if (!backend->launch(backend, &launch, &slice, error) ||
            !advance(run, fp_rect_area(slice) * plane->cost, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean extend(FpRun *run, const FpPlane *plane, const FpBuffer *buffer, GError **error)
{
    FpBackend *backend = run->cache->backend;
    FpRect inner = fp_rect_intersect(buffer->rect, plane->grid.bounds);
    if (fp_rect_contains(inner, buffer->rect))
        return TRUE;
    run->traffic.launches++;
    return backend->extend(backend, &buffer->view, &buffer->rect, &inner, error) &&
           advance(run, 0, error);
}

static void release(FpRun *run, FpPlanEntry *entry)
{
    if (entry->buffer)
        fp_cache_release(run->cache, g_steal_pointer(&entry->buffer));
}

static void release_all(FpRun *run, FpPlan *plan)
{
    for (int id = 0; id <= plan->goal->id; id++)
        release(run, &plan->entries[id]);
}

/* Holds on to a tile's buffer until the next tile has its own, so that the host can fill or empty
 * the one while kernels work on the other. */
static void alternate(FpRun *run, FpBuffer **last, FpBuffer *buffer)
{
    if (*last)
        fp_cache_release(run->cache, *last);
    *last = buffer;
    if (buffer)
        buffer->users++;
}

void fp_run_clear(FpRun *run)
{
    alternate(run, &run->last_read, NULL);
    alternate(run, &run->last_written, NULL);
}

static gboolean compute(FpRun *run, const FpPlan *plan, const FpPlane *plane,
                        const FpPlaneView *out, GError **error)
{
    if (plane->source || plane->table)
        return load(run, plane, out, plan->entries[plane->id].computed, error);
    return launch(run, plan, plane, out, error);
}

/* Gives a kept plane its buffer: the cache's, or else a freshly rendered one. */
static gboolean obtain(FpRun *run, const FpPlane *plane, FpPlanEntry *entry, GError **error)
{
    if (entry->buffer || (entry->buffer = fp_cache_find(run->cache, plane, entry->needed)))
        return TRUE;

    entry->buffer = fp_cache_acquire(run->cache, plane, fp_plan_held(entry), error);
    if (!entry->buffer)
        return FALSE;
    if (plane->table ? !load(run, plane, &entry->buffer->view, entry->computed, error)
                     : !render(run, plane, entry->computed, entry->computed,
                               &(Target){.buffer = entry->buffer}, error))
        return FALSE;
    if (!extend(run, plane, entry->buffer, error))
        return FALSE;
    fp_cache_keep(entry->buffer, plane);
    return TRUE;
}

static gboolean render_tile(FpRun *run, FpPlan *plan, const Target *target, GError **error)
{
    FpBackend *backend = run->cache->backend;

    for (int id = 0; id <= plan->goal->id; id++) {
        const FpPlane *plane = plan->planes[id];
        FpPlanEntry *entry = &plan->entries[id];

        if (fp_rect_is_empty(entry->needed))
            continue;
        if (plane == plan->goal && target->buffer)
            return compute(run, plan, plane, &target->buffer->view, error);
        if (entry->given) {
            if (!obtain(run, plane, entry, error))
                return FALSE;
            continue;
        }

        entry->buffer = fp_cache_acquire(run->cache, plane, fp_plan_held(entry), error);
        if (!entry->buffer || !compute(run, plan, plane, &entry->buffer->view, error) ||
            !extend(run, plane, entry->buffer, error))
            return FALSE;
        if (plane->source)
            alternate(run, &run->last_read, entry->buffer);
        for (int i = 0; i < FP_MAX_INPUTS; i++)
            if (plane->in[i].plane && plan->entries[plane->in[i].plane->id].last_user == id)
                release(run, &plan->entries[plane->in[i].plane->id]);
    }

    const FpPlanEntry *result = &plan->entries[plan->goal->id];
    run->traffic.downloads++;
    run->traffic.bytes_down += fp_rect_area(result->needed) * plan->goal->channels * sizeof(float);
    if (!backend->download(backend, &result->buffer->view, &result->needed, target->write,
                           target->data, error))
        return FALSE;
    alternate(run, &run->last_written, result->buffer);
    return TRUE;
}

/* The cost that a part of a plan stands for in the progress bar, which leaves out the parts' halos.
 */
static double worth_of(const FpPlan *plan, double share, double whole_cost)
{
    return plan->cost > 0 ? share * whole_cost / plan->cost : 0;
}

static gboolean render_tiles(FpRun *run, const FpPlane *plane, FpRect area, const Target *target,
                             GError **error)
{
    g_auto(FpPlan) plan = {0};
    if (!fp_plan_init(&plan, run->graph, plane, error))
        return FALSE;

    FpTiling tiles = fp_plan_tiles(&plan, area, run->cache->backend);
    fp_plan(&plan, area, FP_PLAN_TILE, NULL);
    double cost = plan.cost * run->worth, worth = run->worth;
    gboolean ok = TRUE;

    for (int i = 0; ok && i < tiles.rows * tiles.columns; i++) {
        FpRect tile = fp_tile(&tiles, i % tiles.columns, i / tiles.columns);
        fp_plan(&plan, tile, FP_PLAN_TILE, NULL);
        run->worth = worth_of(&plan, fp_rect_area(tile) / fp_rect_area(area), cost);
        ok = render_tile(run, &plan, target, error);
        release_all(run, &plan);
    }
    run->worth = worth;
    return ok;
}

/* Holds the kept planes of a planned block, so that its tiles find them in the cache. */
static gboolean obtain_kept(FpRun *run, FpPlan *plan, GError **error)
{
    /* First those that the plan counts on, before making the others can push them out. */
    for (int id = 0; id < plan->goal->id; id++)
        if (plan->entries[id].given)
            plan->entries[id].buffer =
                fp_cache_find(run->cache, plan->planes[id], plan->entries[id].needed);
    for (int id = 0; id < plan->goal->id; id++)
        if (plan->planes[id]->keep && !fp_rect_is_empty(plan->entries[id].needed) &&
            !obtain(run, plan->planes[id], &plan->entries[id], error))
            return FALSE;
    return TRUE;
}

static gboolean render(FpRun *run, const FpPlane *plane, FpRect area, FpRect horizon,
                       const Target *target, GError **error)
{
    g_auto(FpPlan) plan = {0};
    if (!fp_plan_init(&plan, run->graph, plane, error))
        return FALSE;

    FpTiling blocks = fp_plan_blocks(&plan, horizon, BLOCK_BYTES);
    gboolean ok = TRUE;

    for (int i = 0; ok && i < blocks.rows * blocks.columns; i++) {
        FpRect block = fp_tile(&blocks, i % blocks.columns, i / blocks.columns);
        FpRect part = fp_rect_intersect(area, block);
        if (fp_rect_is_empty(part))
            continue;
        fp_plan(&plan, block, FP_PLAN_BLOCK, run->cache);
        ok = obtain_kept(run, &plan, error) && render_tiles(run, plane, part, target, error);
        release_all(run, &plan);
        if (!run->reuse)
            fp_cache_forget(run->cache);
    }
    return ok;
}

gboolean fp_run(FpRun *run, const FpPlane *plane, FpRect area, FpRect horizon, FpWriteFunc write,
                gpointer data, GError **error)
{
    run->worth = 1;
    return render(run, plane, area, horizon, &(Target){.write = write, .data = data}, error);
}
