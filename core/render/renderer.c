/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The public face of the engine. */
#include "render/renderer.h"

#include "devices/choice.h"
#include "devices/self-check.h"
#include "filters/chain.h"
#include "run/plan.h"
#include "run/run.h"

#include <glib/gi18n-lib.h>

/* Positions are floats in kernels. This is twice what GIMP allows. */
#define MAX_SIZE (1 << 20)
#define MAX_OFFSET (1 << 29)

/* Work estimated at more than three hours of one core is taken for a slip. */
#define MAX_COST (3 * 3600e9)

/* The side, in working pixels, of the cells that are analysed whole under FP_REUSE_CHUNKS. */
#define CELL_SIZE 1280

static const FpRect endless = {-MAX_SIZE, -MAX_SIZE, 2 * MAX_SIZE, 2 * MAX_SIZE};

struct FpRenderer {
    FpPicture picture;
    FpReuse reuse;
    FpDevice device;
    int threads;
    FpProgressFunc progress;
    gpointer progress_data;
    FpTraffic traffic;
    FpCache cache; /* without a back end before the first run */
};

FpRenderer *fp_renderer_new(const FpRect *extent, gboolean has_alpha, FpReadFunc read,
                            gpointer data)
{
    g_return_val_if_fail(read != NULL, NULL);

    FpRenderer *renderer = g_new0(FpRenderer, 1);
    renderer->picture.source =
        (FpSource){.extent = extent ? *extent : endless, .read = read, .data = data};
    renderer->picture.endless = extent == NULL;
    renderer->picture.has_alpha = has_alpha != FALSE;
    return renderer;
}

static void close_backend(FpRenderer *renderer)
{
    FpBackend *backend = renderer->cache.backend;
    if (!backend)
        return;
    fp_cache_clear(&renderer->cache);
    backend->free(backend);
    renderer->cache.backend = NULL;
}

void fp_renderer_free(FpRenderer *renderer)
{
    if (renderer)
        close_backend(renderer);
    g_free(renderer);
}

void fp_renderer_set_map(FpRenderer *renderer, FpMap map, const FpRect *extent, FpReadFunc read,
                         gpointer data)
{
    g_return_if_fail((unsigned)map < FP_N_MAPS);

    FpSource *source = &renderer->picture.maps[map];
    *source = (FpSource){.extent = extent ? *extent : endless,
                         .read = read,
                         .data = data,
                         .repeats = map == FP_MAP_TEXTURE,
                         .edition = source->edition + 1};
}

void fp_renderer_set_threads(FpRenderer *renderer, int threads)
{
    renderer->threads = MAX(threads, 0);
}

void fp_renderer_set_progress(FpRenderer *renderer, FpProgressFunc progress, gpointer data)
{
    renderer->progress = progress;
    renderer->progress_data = data;
}

void fp_renderer_set_reuse(FpRenderer *renderer, FpReuse reuse)
{
    renderer->reuse = reuse;
    renderer->cache.frugal = reuse == FP_REUSE_SETTINGS;
    fp_renderer_invalidate(renderer);
}

void fp_renderer_invalidate(FpRenderer *renderer)
{
    fp_cache_forget(&renderer->cache);
}

void fp_renderer_set_device(FpRenderer *renderer, FpDevice device)
{
    if (device != renderer->device)
        close_backend(renderer);
    renderer->device = device;
}

const char *fp_renderer_get_device_name(const FpRenderer *renderer)
{
    return renderer->cache.backend ? renderer->cache.backend->name : NULL;
}

FpTraffic fp_renderer_get_traffic(const FpRenderer *renderer)
{
    return renderer->traffic;
}

/* The host's coordinates of the grids' origin. */
static FpRect origin_of(const FpRenderer *renderer)
{
    return renderer->picture.endless ? (FpRect){0} : renderer->picture.source.extent;
}

static gboolean check_picture(const FpPicture *picture, GError **error)
{
    FpRect extent = picture->source.extent;

    if (!picture->endless &&
        (fp_rect_is_empty(extent) || MAX(extent.width, extent.height) > MAX_SIZE ||
         MAX(extent.x, extent.y) > MAX_OFFSET || MIN(extent.x, extent.y) < -MAX_OFFSET)) {
        g_set_error(error, FP_ERROR, FP_ERROR_INPUT,
                    _("A picture of %d × %d pixels at %d, %d cannot be filtered; each side must be "
                      "1 to %d"),
                    extent.width, extent.height, extent.x, extent.y, MAX_SIZE);
        return FALSE;
    }
    for (int map = 0; map < FP_N_MAPS; map++) {
        if (picture->maps[map].read && fp_rect_is_empty(picture->maps[map].extent)) {
            g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT, _("A map has no pixels"));
            return FALSE;
        }
    }
    return TRUE;
}

static gboolean build(FpRenderer *renderer, FpChain *chain, const FpRecipe *recipe, double zoom,
                      GError **error)
{
    return check_picture(&renderer->picture, error) &&
           fp_chain_build(chain, &renderer->picture, recipe, zoom, renderer->reuse, error);
}

/* The rectangles whose kept planes are computed together: the area itself, or fixed cells. */
static FpTiling horizons(const FpRenderer *renderer, const FpChain *chain, FpRect area)
{
    if (renderer->reuse != FP_REUSE_CHUNKS)
        return (FpTiling){.whole = area, .columns = 1, .rows = 1};

    FpRect bounds = chain->result->grid.bounds;
    double size = CELL_SIZE * chain->scale / (renderer->picture.endless ? 2 : 1);
    return (FpTiling){.whole = bounds,
                      .columns = (int)ceil(bounds.width / size),
                      .rows = (int)ceil(bounds.height / size)};
}

typedef struct {
    FpRun *run;
    const FpPlane *result;
    FpTiling cells;
    FpRect area;
    FpWriteFunc write;
    gpointer data;
    GError **error;
} Session;

static gboolean run_cells(gpointer data)
{
    const Session *s = data;
    FpBackend *backend = s->run->cache->backend;
    FpRect range = fp_tiles_touching(&s->cells, s->area);
    gboolean ok = TRUE;

    for (int i = 0; ok && i < range.width * range.height; i++) {
        FpRect cell = fp_tile(&s->cells, range.x + i % range.width, range.y + i / range.width);
        ok = fp_run(s->run, s->result, fp_rect_intersect(s->area, cell), cell, s->write, s->data,
                    s->error);
    }
    ok = backend->finish(backend, ok, ok ? s->error : NULL) && ok;
    fp_run_clear(s->run);
    return ok;
}

static gboolean run_on_backend(FpRenderer *renderer, FpRun *run, const FpChain *chain, FpRect area,
                               FpWriteFunc write, gpointer data, GError **error)
{
    FpBackend *backend = renderer->cache.backend;
    Session session = {.run = run,
                       .result = chain->result,
                       .cells = horizons(renderer, chain, area),
                       .area = area,
                       .write = write,
                       .data = data,
                       .error = error};

    if (backend->on_gpu) {
        FpKernelCounts used = fp_count_kernels(&chain->graph, chain->result);
        if (!fp_self_check(backend, &used, renderer->progress, renderer->progress_data, error))
            return FALSE;
    }
    backend->begin(backend, renderer->threads);
    return backend->session ? backend->session(backend, run_cells, &session) : run_cells(&session);
}

static gboolean estimate(FpRenderer *renderer, const FpChain *chain, FpRect area, double *cost,
                         GError **error)
{
    g_auto(FpPlan) plan = {0};
    if (!fp_plan_init(&plan, &chain->graph, chain->result, error))
        return FALSE;

    fp_plan(&plan, renderer->picture.endless ? area : chain->result->grid.bounds, FP_PLAN_ALL,
            NULL);
    if (plan.cost > MAX_COST) {
        g_set_error(
            error, FP_ERROR, FP_ERROR_RECIPE,
            _("These settings would take about %.0f hours of processor time on this picture. "
              "Use fewer iterations, smaller sizes or a larger scale"),
            plan.cost / 3600e9);
        return FALSE;
    }
    fp_plan(&plan, area, FP_PLAN_ALL, &renderer->cache);
    *cost = plan.cost;
    return TRUE;
}

gboolean fp_renderer_run_zoomed(FpRenderer *renderer, const FpRecipe *recipe, double zoom,
                                const FpRect *area, FpWriteFunc write, gpointer data,
                                GError **error)
{
    g_return_val_if_fail(renderer && area && write && zoom > 0 && zoom <= 1, FALSE);

    g_auto(FpChain) chain = {0};
    if (!build(renderer, &chain, recipe, zoom, error))
        return FALSE;

    FpRect inside = fp_rect_intersect(*area, chain.result->grid.bounds),
           origin = origin_of(renderer);
    FpRun run = {.graph = &chain.graph,
                 .cache = &renderer->cache,
                 .origin_x = origin.x,
                 .origin_y = origin.y,
                 .reuse = renderer->reuse != FP_REUSE_NONE,
                 .progress = renderer->progress,
                 .progress_data = renderer->progress_data};
    if (fp_rect_is_empty(inside))
        return TRUE;
    if (!estimate(renderer, &chain, inside, &run.cost, error))
        return FALSE;

    for (;;) {
        g_autoptr(GError) failure = NULL;
        if (!renderer->cache.backend &&
            !(renderer->cache.backend = fp_device_open(renderer->device, error)))
            return FALSE;
        if (run_on_backend(renderer, &run, &chain, inside, write, data, &failure))
            break;
        if (!failure)
            g_set_error_literal(&failure, FP_ERROR, FP_ERROR_INPUT,
                                _("The pixels could not be read or written"));
        gboolean again = fp_device_fall_back(renderer->device, renderer->cache.backend, failure);
        /* Nothing that a failed device holds can be trusted. */
        if (g_error_matches(failure, FP_ERROR, FP_ERROR_DEVICE))
            close_backend(renderer);
        if (!again) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        }
    }
    renderer->traffic = run.traffic;
    if (renderer->progress)
        renderer->progress(1.0, renderer->progress_data);
    return TRUE;
}

typedef struct {
    FpRect origin;
    FpWriteFunc write;
    gpointer data;
} Writer;

static gboolean write_in_place(const FpRect *rect, const float *rgba, gsize stride, gpointer data,
                               GError **error)
{
    const Writer *writer = data;
    FpRect moved = fp_rect_moved(*rect, writer->origin.x, writer->origin.y);
    return writer->write(&moved, rgba, stride, writer->data, error);
}

/* From the host's coordinates to the full grid's. */
static FpRect on_grid(const FpRenderer *renderer, const FpRect *area)
{
    FpRect origin = origin_of(renderer);
    return fp_rect_moved(fp_rect_intersect(*area, renderer->picture.source.extent), -origin.x,
                         -origin.y);
}

gboolean fp_renderer_run(FpRenderer *renderer, const FpRecipe *recipe, const FpRect *area,
                         FpWriteFunc write, gpointer data, GError **error)
{
    g_return_val_if_fail(renderer && recipe && area && write, FALSE);

    if (!check_picture(&renderer->picture, error))
        return FALSE;
    FpRect rect = on_grid(renderer, area);
    return fp_renderer_run_zoomed(
        renderer, recipe, 1, &rect, write_in_place,
        &(Writer){.origin = origin_of(renderer), .write = write, .data = data}, error);
}

gboolean fp_renderer_adds_alpha(FpRenderer *renderer, const FpRecipe *recipe)
{
    g_auto(FpChain) chain = {0};
    return build(renderer, &chain, recipe, 1, NULL) && chain.has_alpha &&
           !renderer->picture.has_alpha;
}

FpRect fp_renderer_required(FpRenderer *renderer, const FpRecipe *recipe, const FpRect *area)
{
    g_auto(FpChain) chain = {0};
    g_auto(FpPlan) plan = {0};
    FpRect extent = renderer->picture.source.extent, origin = origin_of(renderer), required = {0};

    if (!build(renderer, &chain, recipe, 1, NULL) ||
        !fp_plan_init(&plan, &chain.graph, chain.result, NULL))
        return fp_rect_intersect(*area, extent);
    FpRect rect = on_grid(renderer, area);
    if (fp_rect_is_empty(rect))
        return required;

    FpTiling cells = horizons(renderer, &chain, rect);
    FpRect range = fp_tiles_touching(&cells, rect);
    fp_plan(&plan,
            fp_rect_union(fp_tile(&cells, range.x, range.y),
                          fp_tile(&cells, fp_rect_right(range) - 1, fp_rect_bottom(range) - 1)),
            FP_PLAN_ALL, NULL);
    for (int id = 0; id <= chain.result->id; id++)
        if (plan.planes[id]->source)
            required = fp_rect_union(required, plan.entries[id].computed);
    return fp_rect_moved(required, origin.x, origin.y);
}

FpRect fp_renderer_affected(FpRenderer *renderer, const FpRecipe *recipe, const FpRect *changed)
{
    g_auto(FpChain) chain = {0};
    FpRect extent = renderer->picture.source.extent;

    /* A texture repeats, so a change in it shows everywhere. */
    if (renderer->picture.maps[FP_MAP_TEXTURE].read || !build(renderer, &chain, recipe, 1, NULL))
        return extent;
    int reach = fp_graph_reach(&chain.graph, chain.result);
    if (chain.graph.error)
        return extent;
    FpRect rect = fp_rect_intersect(*changed, extent);
    if (fp_rect_is_empty(rect))
        return rect;
    return fp_rect_intersect(fp_rect_grown(rect, reach), extent);
}
