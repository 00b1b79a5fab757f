/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The pictures that steer the filters, read from files. */
#include "maps.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "formats/format.h"
#include "samples.h"

typedef struct {
    FpDocument *document;
    FpPageReader *reader;
    FpRect own, stretched;
} Map;

struct FpMaps {
    Map maps[FP_BATCH_N_MAPS];
};

FpMaps *fp_maps_read(const char *const paths[FP_BATCH_N_MAPS], GError **error)
{
    FpMaps *maps = g_new0(FpMaps, 1);

    for (int i = 0; i < FP_BATCH_N_MAPS; i++) {
        Map *map = &maps->maps[i];
        if (!paths[i])
            continue;
        if (!(map->document = fp_document_read(paths[i], error))) {
            g_autofree char *name = g_filename_display_name(paths[i]);
            g_prefix_error(error, _("Cannot read the map “%s”: "), name);
            return NULL;
        }
        const FpPage *page = fp_document_page(map->document, MAX(map->document->primary, 0));
        map->reader = fp_page_reader_new(page);
        map->own = fp_page_extent(page);
    }
    return maps;
}

/* Where a pixel's centre lies among the map's `own` pixels. */
static double locate(int position, int stretched, int own)
{
    const double place = (position + 0.5) * own / stretched - 0.5;
    return CLAMP(place, 0, own - 1);
}

/* Bilinear, weighted by alpha, so that hidden colour makes no edge. */
static void interpolate(const float *upper, const float *lower, int next, float x, float y,
                        float *rgba)
{
    const float *corners[] = {upper, upper + next, lower, lower + next};
    const float shares[] = {(1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y};

    memset(rgba, 0, sizeof(float[4]));
    for (int i = 0; i < 4; i++)
        for (int c = 0; c < 4; c++)
            rgba[c] += shares[i] * corners[i][3] * (c < 3 ? corners[i][c] : 1);
    for (int c = 0; c < 3 && rgba[3] > 0; c++)
        rgba[c] /= rgba[3];
}

static gboolean read_stretched(const FpRect *rect, float *rgba, gsize stride, gpointer data,
                               GError **error)
{
    const Map *map = data;
    const int left = (int)locate(rect->x, map->stretched.width, map->own.width);
    const int right =
        (int)ceil(locate(rect->x + rect->width - 1, map->stretched.width, map->own.width));
    FpRect rows = {left, -1, right + 1 - left, 0};
    const gsize row_size = 4 * (gsize)rows.width;
    g_autofree float *pixels = g_new(float, 2 * row_size);

    for (int y = 0; y < rect->height; y++) {
        const double down = locate(rect->y + y, map->stretched.height, map->own.height);
        if (rows.y != (int)down) {
            rows.y = (int)down;
            rows.height = MIN(2, map->own.height - rows.y);
            if (!fp_page_read(&rows, pixels, row_size, map->reader, error))
                return FALSE;
        }
        for (int x = 0; x < rect->width; x++) {
            const double across = locate(rect->x + x, map->stretched.width, map->own.width);
            const float *upper = pixels + 4 * ((int)across - left);
            interpolate(upper, upper + (rows.height - 1) * row_size, (int)across < right ? 4 : 0,
                        (float)(across - (int)across), (float)(down - rows.y),
                        rgba + y * stride + 4 * x);
        }
    }
    return TRUE;
}

void fp_maps_attach(FpMaps *maps, FpRenderer *renderer, const FpRect *extent)
{
    for (int i = 0; i < FP_BATCH_N_MAPS; i++) {
        Map *map = &maps->maps[i];
        if (!map->reader)
            continue;
        map->stretched = *extent;
        if (i == FP_MAP_TEXTURE || memcmp(&map->own, extent, sizeof *extent) == 0)
            fp_renderer_set_map(renderer, i, &map->own, fp_page_read, map->reader);
        else
            fp_renderer_set_map(renderer, i, extent, read_stretched, map);
    }
}
