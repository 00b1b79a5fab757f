/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tries a back end against the CPU. The recipes that reach each kernel are found from the filters'
 * tables, so a new kernel needs no entry here. */
#include "devices/self-check.h"

#include <glib/gi18n-lib.h>

#include "filters/chain.h"
#include "run/run.h"
#include "settings/recipe.h"

/* No multiple of a vector or of a block of threads. */
static const FpRect extent = {0, 0, 45, 34};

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
    FpCache cache;
    int launches;
} Check;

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

/* A kernel that has been compared fewer times than this, or FP_N_KERNELS. */
static FpKernelId find_lacking(const Check *check, int launches)
{
    FpKernelId kernel = 0;
    while (kernel < FP_N_KERNELS && fp_twin_count(check->cache.backend, kernel) >= launches)
        kernel++;
    return kernel;
}

static gboolean adds_anything(const Check *check, const FpGraph *graph)
{
    for (int id = 0; id < graph->n_planes; id++) {
        const FpPlane *plane = graph->planes[id];
        if (!plane->source && !plane->table &&
            fp_twin_count(check->cache.backend, plane->kernel) < check->launches)
            return TRUE;
    }
    return FALSE;
}

static gboolean try_settings(Check *check, const FpSettings *settings, const Situation *situation,
                             GError **error)
{
    FpPicture picture = {.source = {.extent = extent, .read = read_pattern},
                         .has_alpha = situation->layered};
    for (int map = 0; situation->layered && map < FP_N_MAPS; map++)
        picture.maps[map] = picture.source;

    g_autoptr(FpRecipe) recipe = fp_recipe_new(settings);
    recipe->steps[0].values[FP_SCALE_INDEX] = situation->scale;
    recipe->steps[0].values[fp_filter_amount_index(settings->filter)] = situation->amount;
    g_auto(FpChain) chain = {0};
    if (!fp_chain_build(&chain, &picture, recipe, situation->zoom, situation->reuse, error))
        return FALSE;
    if (!adds_anything(check, &chain.graph))
        return TRUE;

    FpBackend *twin = check->cache.backend;
    FpRun run = {.graph = &chain.graph, .cache = &check->cache};
    FpRect all = chain.result->grid.bounds;
    twin->begin(twin, 1);
    gboolean ok = fp_run(&run, chain.result, all, all, discard, NULL, error);
    return twin->finish(twin, ok, ok ? error : NULL) && ok;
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

static gboolean try_all(Check *check, GError **error)
{
    g_autoptr(GArray) list = list_settings();

    for (guint i = 0; i < list->len && find_lacking(check, check->launches) < FP_N_KERNELS; i++)
        for (gsize s = 0; s < G_N_ELEMENTS(situations); s++)
            if (!try_settings(check, &g_array_index(list, FpSettings, i), &situations[s], error))
                return FALSE;

    FpKernelId missed = find_lacking(check, 1);
    if (missed < FP_N_KERNELS)
        g_set_error(error, FP_ERROR, FP_ERROR_DEVICE,
                    _("The self-check found no preset that uses the kernel “%s”."),
                    fp_kernel_name(missed));
    return missed == FP_N_KERNELS;
}

gboolean fp_self_check(FpBackend *candidate, const FpStrictness *strictness, GError **error)
{
    FpBackend *twin = fp_twin_backend_new(candidate, strictness, error);
    if (!twin)
        return FALSE;

    Check check = {.cache.backend = twin, .launches = strictness->launches};
    gboolean ok = try_all(&check, error);
    fp_cache_clear(&check.cache);
    twin->free(twin);
    return ok;
}
