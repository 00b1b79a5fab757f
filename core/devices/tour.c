/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs filters on a small picture. The recipes that reach each kernel are found from the filters'
 * tables, so a new kernel needs no entry here. */
#include "devices/tour.h"

#include <glib/gi18n-lib.h>

#include "filters/chain.h"
#include "run/run.h"
#include "settings/recipe.h"

/* Circumstances that bring in different kernels. */
typedef struct {
    double scale, amount, zoom;
    gboolean layered; /* with transparency and every map */
    FpReuse reuse;
} Situation;

static const Situation situations[] = {
    {.scale = 1.5, .amount = 1, .zoom = 1, .layered = TRUE},
    {.scale = 1, .amount = 1, .zoom = 1, .reuse = FP_REUSE_CHUNKS},
    {.scale = 1, .amount = 0.5, .zoom = 0.7, .layered = TRUE},
};

typedef struct {
    const FpTour *tour;
    FpCache cache;
    FpKernelCounts lacking;
} Journey;

FpKernelCounts fp_every_kernel(int planes)
{
    FpKernelCounts counts;
    for (int kernel = 0; kernel < FP_N_KERNELS; kernel++)
        counts.of[kernel] = planes;
    return counts;
}

FpKernelCounts fp_count_kernels(const FpGraph *graph, const FpPlane *goal)
{
    FpKernelCounts counts = {0};
    g_autofree gboolean *used = g_new0(gboolean, goal->id + 1);

    used[goal->id] = TRUE;
    for (int id = goal->id; id >= 0; id--) {
        const FpPlane *plane = graph->planes[id];
        if (!used[id] || plane->source || plane->table)
            continue;
        counts.of[plane->kernel]++;
        for (int i = 0; i < FP_MAX_INPUTS; i++)
            if (plane->in[i].plane)
                used[plane->in[i].plane->id] = TRUE;
    }
    return counts;
}

gboolean fp_any_kernel(const FpKernelCounts *counts)
{
    for (int kernel = 0; kernel < FP_N_KERNELS; kernel++)
        if (counts->of[kernel] > 0)
            return TRUE;
    return FALSE;
}

/* Curved edges in every direction, gradients, and alpha from none to full. */
static gboolean read_pattern(const FpRect *rect, float *rgba, gsize stride,
                             gpointer data G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
    for (int row = 0; row < rect->height; row++) {
        float *pixel = rgba + row * stride;
        for (int column = 0; column < rect->width; column++, pixel += 4) {
            float x = (float)(rect->x + column), y = (float)(rect->y + row);
            float ring = sinf(0.7f * hypotf(x - 19.3f, 1.2f * y - 17.6f));
            pixel[0] = (ring > 0 ? 0.7f : 0.15f) + 0.1f * sinf(0.9f * x + 0.4f * y);
            pixel[1] = 0.5f + 0.3f * ring + 0.1f * sinf(0.07f * x * y);
            pixel[2] = 0.1f + 0.011f * x + 0.009f * y;
            pixel[3] = CLAMP(0.13f * (x + 0.4f * y) - 1, 0.0f, 1.0f);
        }
    }
    return TRUE;
}

static gboolean discard(const FpRect *rect G_GNUC_UNUSED, const float *rgba G_GNUC_UNUSED,
                        gsize stride G_GNUC_UNUSED, gpointer data G_GNUC_UNUSED,
                        GError **error G_GNUC_UNUSED)
{
    return TRUE;
}

static gboolean may_go_on(double fraction G_GNUC_UNUSED, gpointer data)
{
    const FpTour *tour = ((const Journey *)data)->tour;
    return !tour->progress || tour->progress(0, tour->progress_data);
}

/* Counts the chain's kernels as reached, and returns whether any was lacking. */
static gboolean tick_off(Journey *journey, const FpChain *chain)
{
    FpKernelCounts counts = fp_count_kernels(&chain->graph, chain->result);
    gboolean adds = FALSE;

    for (int kernel = 0; kernel < FP_N_KERNELS; kernel++) {
        int reached = MIN(counts.of[kernel], journey->lacking.of[kernel]);
        journey->lacking.of[kernel] -= reached;
        adds |= reached > 0;
    }
    return adds;
}

static gboolean try_settings(Journey *journey, const FpSettings *settings,
                             const Situation *situation, GError **error)
{
    FpPicture picture = {.source = {.extent = journey->tour->extent, .read = read_pattern},
                         .has_alpha = situation->layered};
    for (int map = 0; situation->layered && map < FP_N_MAPS; map++)
        picture.maps[map] = picture.source;

    g_autoptr(FpRecipe) recipe = fp_recipe_new(settings);
    recipe->steps[0].values[FP_SCALE_INDEX] = situation->scale;
    recipe->steps[0].values[fp_filter_amount_index(settings->filter)] = situation->amount;
    g_auto(FpChain) chain = {0};
    if (!fp_chain_build(&chain, &picture, recipe, situation->zoom, situation->reuse, error))
        return FALSE;
    if (!tick_off(journey, &chain))
        return TRUE;

    FpBackend *backend = journey->cache.backend;
    FpRun run = {.graph = &chain.graph,
                 .cache = &journey->cache,
                 .progress = may_go_on,
                 .progress_data = journey};
    FpRect all = chain.result->grid.bounds;
    backend->begin(backend, 1);
    gboolean ok = fp_run(&run, chain.result, all, all, discard, NULL, error);
    ok = backend->finish(backend, ok, ok ? error : NULL) && ok;
    fp_run_clear(&run);
    return ok;
}

/* Every filter's defaults and presets, and then each position of each switch and choice. */
static GArray *list_settings(void)
{
    GArray *list = g_array_new(FALSE, FALSE, sizeof(FpSettings));
    FpSettings settings;

    for (const FpFilter *const *filter = fp_filters; *filter; filter++) {
        for (int i = -1; i < (*filter)->n_presets; i++) {
            fp_settings_init(&settings, *filter);
            if (i >= 0)
                fp_settings_apply_preset(&settings, &(*filter)->presets[i]);
            g_array_append_val(list, settings);
        }
    }
    for (const FpFilter *const *filter = fp_filters; *filter; filter++) {
        for (int i = 0; i < (*filter)->n_params; i++) {
            FpParamType type = (*filter)->params[i].type;
            fp_settings_init(&settings, *filter);
            if (type == FP_PARAM_BOOL || type == FP_PARAM_CHOICE)
                for (int value = 0; fp_settings_set(&settings, i, value, NULL); value++)
                    g_array_append_val(list, settings);
        }
    }
    return list;
}

static gboolean try_all(Journey *journey, GError **error)
{
    g_autoptr(GArray) list = list_settings();

    for (guint i = 0; i < list->len && fp_any_kernel(&journey->lacking); i++)
        for (gsize s = 0; s < G_N_ELEMENTS(situations); s++)
            if (!try_settings(journey, &g_array_index(list, FpSettings, i), &situations[s], error))
                return FALSE;

    for (FpKernelId kernel = 0; kernel < FP_N_KERNELS; kernel++) {
        int wanted = journey->tour->wanted.of[kernel];
        if (wanted > 0 && journey->lacking.of[kernel] == wanted) {
            g_set_error(error, FP_ERROR, FP_ERROR_DEVICE,
                        _("The self-check found no preset that uses the kernel “%s”."),
                        fp_kernel_name(kernel));
            return FALSE;
        }
    }
    return TRUE;
}

gboolean fp_tour(FpBackend *backend, const FpTour *tour, GError **error)
{
    Journey journey = {.tour = tour, .cache.backend = backend, .lacking = tour->wanted};
    gboolean ok = try_all(&journey, error);
    fp_cache_clear(&journey.cache);
    return ok;
}
