/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The host that the dialog's tests give it: a made-up picture, and a run that only takes notes. */
#include "fixture.h"

#include <math.h>

/* With alpha, the top quarter is clear. */
static gboolean read_picture(const FpRect *rect, float *rgba, gsize stride, gpointer data,
                             G_GNUC_UNUSED GError **error)
{
    Fixture *fixture = data;

    while (g_atomic_int_get(&fixture->read_blocks))
        g_usleep(1000);
    g_atomic_int_add(&fixture->n_pixels_read, rect->width * rect->height);
    for (int y = rect->y; y < rect->y + rect->height; y++, rgba += stride) {
        float *pixel = rgba;
        for (guint x = rect->x; x < (guint)(rect->x + rect->width); x++, pixel += 4) {
            pixel[0] = (float)((x / 23 + y / 17) % 5) / 5;
            pixel[1] =
                (float)(((x / 2) * 2654435761U ^ (y / 2) * 40503U) * 2246822519U >> 24) / 255;
            pixel[2] = (float)((x + 2 * y + 128 * fixture->effect_included) % 256) / 255;
            pixel[3] = !fixture->host.has_alpha || y >= fixture->host.extent.height / 4;
        }
    }
    return TRUE;
}

static gboolean read_white(const FpRect *rect, float *rgba, gsize stride,
                           G_GNUC_UNUSED gpointer data, G_GNUC_UNUSED GError **error)
{
    for (int y = 0; y < rect->height; y++)
        for (int i = 0; i < 4 * rect->width; i++)
            rgba[y * stride + i] = 1;
    return TRUE;
}

void select_left_half(double zoom, const FpRect *area, float *coverage, gpointer data)
{
    const Fixture *fixture = data;
    for (int i = 0; i < area->width * area->height; i++)
        coverage[i] = area->x + i % area->width < zoom * fixture->host.extent.width / 2;
}

static void mix(const float *before, const float *after, const float *coverage, float *mixed,
                int n_pixels, G_GNUC_UNUSED gpointer data)
{
    for (int i = 0; i < 4 * n_pixels; i++)
        mixed[i] = coverage[i / 4] > 0 ? after[i] : before[i];
}

static void to_screen(const float *rgba, guint8 *screen, int n_pixels, G_GNUC_UNUSED gpointer data)
{
    for (int i = 0; i < 4 * n_pixels; i++)
        screen[i] = (guint8)lrintf(255 * CLAMP(rgba[i], 0, 1));
}

const FpMapPicture white_map = {{0, 0, 1 << 20, 1 << 20}, .read = read_white};

static gboolean open_map(G_GNUC_UNUSED FpMap map, int id, FpMapPicture *picture, gpointer data,
                         GError **error)
{
    if (id == DELETED_MAP_ID) {
        g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT, "The map has been deleted");
        return FALSE;
    }
    *picture = white_map;
    if (id == FP_SELECTION_MAP)
        picture->extent.width = ((Fixture *)data)->host.extent.width / 2;
    return TRUE;
}

static gboolean include_effect(gboolean included, gpointer data, G_GNUC_UNUSED GError **error)
{
    ((Fixture *)data)->effect_included = included;
    return TRUE;
}

static gboolean apply(const FpRequest *request, FpProgressFunc progress, gpointer progress_data,
                      gpointer data, GError **error)
{
    Fixture *fixture = data;

    g_atomic_int_set(&fixture->apply_started, TRUE);
    for (; g_atomic_int_get(&fixture->apply_blocks); g_usleep(1000)) {
        if (!progress(0.5, progress_data)) {
            g_set_error_literal(error, FP_ERROR, FP_ERROR_CANCELLED, "Cancelled");
            return FALSE;
        }
    }
    if (fixture->apply_error) {
        g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT, fixture->apply_error);
        return FALSE;
    }
    fixture->applied_request = *request;
    return TRUE;
}

static char *to_script(const FpRequest *request, G_GNUC_UNUSED gpointer data)
{
    return g_strdup_printf("(%s)", request->recipe.steps[0].filter->name);
}

static void warn(const char *text, gpointer data)
{
    Fixture *fixture = data;
    g_free(fixture->warning);
    fixture->warning = g_strdup(text);
}

void fixture_host_init(Fixture *fixture, int width, int height)
{
    static const FpMapSource sources[] = {{MAP_ID, "<b>white</b>"}, {DELETED_MAP_ID, "deleted"}};

    fixture->host = (FpHost){
        .name = "Test",
        .extent = {0, 0, width, height},
        .is_layer = TRUE,
        .has_more_layers = TRUE,
        .map_sources = sources,
        .n_map_sources = G_N_ELEMENTS(sources),
        .threads = 1,
        .to_script = to_script,
        .warn = warn,
        .read = read_picture,
        .mix = mix,
        .to_screen = to_screen,
        .open_map = open_map,
        .include_effect = include_effect,
        .apply = apply,
        .data = fixture,
    };
}

typedef struct {
    guint8 *pixels;
    int width;
} Bytes;

static gboolean write_bytes(const FpRect *rect, const float *rgba, gsize stride, gpointer data,
                            G_GNUC_UNUSED GError **error)
{
    const Bytes *bytes = data;
    for (int y = 0; y < rect->height; y++)
        to_screen(rgba + y * stride, bytes->pixels + 4 * ((rect->y + y) * bytes->width + rect->x),
                  rect->width, NULL);
    return TRUE;
}

guint8 *render_plainly(Fixture *fixture, const char *text, double zoom, const FpMapPicture *detail)
{
    const FpRect *extent = &fixture->host.extent;
    FpRect area = fp_view_of_whole(extent->width, extent->height, zoom).area;
    g_autoptr(FpRecipe) recipe = text ? fp_recipe_parse(text, NULL) : NULL;
    g_autoptr(FpRenderer) renderer =
        fp_renderer_new(extent, fixture->host.has_alpha, read_picture, fixture);
    Bytes bytes = {g_new(guint8, 4 * area.width * area.height), area.width};

    fp_renderer_set_threads(renderer, 1);
    if (detail)
        fp_renderer_set_map(renderer, FP_MAP_DETAIL, &detail->extent, detail->read, detail->data);
    g_assert_true(fp_renderer_run_zoomed(renderer, recipe, zoom, &area, write_bytes, &bytes, NULL));
    return bytes.pixels;
}
