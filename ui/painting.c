/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Detail that the user has painted, kept as strokes, and the map that they make. */
#include "painting.h"

#include "base/rect.h"

#include <math.h>

/* The brush is solid out to this share of its radius, and has faded as far beyond it. */
#define SOLID 0.75f
#define FADED (2 - SOLID)

static FpRect reach_of(const FpDab *from, const FpDab *to, double zoom)
{
    float reach = FADED * to->radius;
    return fp_rect_between((int)floor(zoom * (fminf(from->x, to->x) - reach)),
                           (int)floor(zoom * (fminf(from->y, to->y) - reach)),
                           (int)ceil(zoom * (fmaxf(from->x, to->x) + reach)),
                           (int)ceil(zoom * (fmaxf(from->y, to->y) + reach)));
}

/* Raises `depths`, which cover `box`, to FADED² less the squared distance from the segment. */
static void approach(const FpDab *from, const FpDab *to, double zoom, const FpRect *box,
                     float *depths)
{
    FpRect part = fp_rect_intersect(reach_of(from, to, zoom), *box);
    float step = (float)(1 / zoom), along_x = to->x - from->x, along_y = to->y - from->y;
    float per_length = 1 / fmaxf(along_x * along_x + along_y * along_y, 1e-6f);
    float per_radius = 1 / (to->radius * to->radius);

    for (int y = part.y; y < fp_rect_bottom(part); y++) {
        float *row = depths + (gsize)(y - box->y) * box->width;
        float dy = ((float)y + 0.5f) * step - from->y;
        for (int x = part.x; x < fp_rect_right(part); x++) {
            float dx = ((float)x + 0.5f) * step - from->x;
            float t = (dx * along_x + dy * along_y) * per_length;
            t = CLAMP(t, 0, 1);
            float off_x = dx - t * along_x, off_y = dy - t * along_y;
            float depth = FADED * FADED - (off_x * off_x + off_y * off_y) * per_radius;
            row[x - box->x] = MAX(row[x - box->x], depth);
        }
    }
}

static void lay_stroke(const FpDab *dabs, gsize n_dabs, double zoom, const FpRect *area,
                       float *grey)
{
    FpRect box = {0};
    for (gsize i = 0; i < n_dabs; i++)
        box = fp_rect_union(box, reach_of(&dabs[i], &dabs[i], zoom));
    box = fp_rect_intersect(box, *area);
    if (fp_rect_is_empty(box))
        return;

    g_autofree float *depths = g_new0(float, (gsize)box.width *box.height);
    for (gsize i = 0; i < n_dabs; i++)
        approach(&dabs[i ? i - 1 : 0], &dabs[i], zoom, &box, depths);

    float paint = dabs->erases ? 0 : 1;
    for (int y = 0; y < box.height; y++) {
        const float *depth = depths + (gsize)y * box.width;
        float *row = grey + (gsize)(box.y + y - area->y) * area->width + (box.x - area->x);
        for (int x = 0; x < box.width; x++) {
            float t = (FADED - sqrtf(FADED * FADED - depth[x])) / (FADED - SOLID);
            t = MIN(t, 1);
            row[x] += (paint - row[x]) * t * t * (3 - 2 * t);
        }
    }
}

void fp_painting_lay(const FpDab *dabs, gsize n_dabs, double zoom, const FpRect *area, float *grey)
{
    for (gsize first = 0, end; first < n_dabs; first = end) {
        for (end = first + 1; end < n_dabs && !dabs[end].starts;)
            end++;
        lay_stroke(dabs + first, end - first, zoom, area, grey);
    }
}

/* As core sees a map: by its lightness, and black where it is clear. `rgba` is scratch space. */
static gboolean read_grey(const FpMapPicture *picture, const FpRect *rect, float *rgba,
                          gsize stride, float *grey, GError **error)
{
    FpRect part = fp_rect_intersect(picture->extent, *rect);

    if (!picture->read || fp_rect_is_empty(part))
        return TRUE;
    if (!picture->read(&part, rgba, stride, picture->data, error))
        return FALSE;
    for (int y = 0; y < part.height; y++) {
        const float *pixel = rgba + y * stride;
        float *row = grey + (gsize)(part.y + y - rect->y) * rect->width + (part.x - rect->x);
        for (int x = 0; x < part.width; x++, pixel += 4) {
            float lightness =
                (0.299f * pixel[0] + 0.587f * pixel[1] + 0.114f * pixel[2]) * pixel[3];
            row[x] = lightness > 0 ? MIN(lightness, 1) : 0;
        }
    }
    return TRUE;
}

gboolean fp_painted_map_read(const FpRect *rect, float *rgba, gsize stride, gpointer data,
                             GError **error)
{
    const FpPaintedMap *map = data;
    g_autofree float *grey = g_new0(float, (gsize)rect->width * rect->height);
    FpRect area = fp_rect_moved(*rect, -map->x, -map->y);
    gsize size = 0;
    const FpDab *dabs = map->painting ? g_bytes_get_data(map->painting, &size) : NULL;

    if (!read_grey(&map->under, rect, rgba, stride, grey, error))
        return FALSE;
    fp_painting_lay(dabs, size / sizeof *dabs, map->zoom, &area, grey);
    for (int y = 0; y < rect->height; y++) {
        const float *row = grey + (gsize)y * rect->width;
        float *pixel = rgba + y * stride;
        for (int x = 0; x < rect->width; x++, pixel += 4) {
            pixel[0] = pixel[1] = pixel[2] = (float)(int)(255 * row[x] + 0.5f) / 255;
            pixel[3] = 1;
        }
    }
    return TRUE;
}

void fp_painted_map_attach(FpPaintedMap *map, FpRenderer *renderer, const FpRect *extent)
{
    if (map->painting)
        fp_renderer_set_map(renderer, FP_MAP_DETAIL, extent, fp_painted_map_read, map);
    else
        fp_renderer_set_map(renderer, FP_MAP_DETAIL, &map->under.extent, map->under.read,
                            map->under.data);
}
