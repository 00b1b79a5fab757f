/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Brings the planes that no kernel makes into a back end's memory. */
#include "run/load.h"

#include "base/rect.h"

typedef struct {
    const FpPlane *plane;
    int origin_x, origin_y;
} Load;

static gboolean compute_table(const FpRect *rect, float *values, gsize stride, gpointer data,
                              GError **error G_GNUC_UNUSED)
{
    const FpPlane *plane = ((Load *)data)->plane;
    for (int row = 0; row < rect->height; row++)
        plane->table(&plane->args, rect->y + row, values + row * stride);
    return TRUE;
}

static int wrap(int value, int first, int size)
{
    return first + (int)((((gint64)value - first) % size + size) % size);
}

static gboolean read_repeating(const FpSource *source, FpRect rect, float *rgba, gsize stride,
                               GError **error)
{
    FpRect extent = source->extent;
    int width = MIN(rect.width, extent.width), height = MIN(rect.height, extent.height);

    /* One period, in up to four pieces, and then copies of it. */
    for (int y = 0, rows; y < height; y += rows) {
        int top = wrap(rect.y + y, extent.y, extent.height);
        rows = MIN(height - y, fp_rect_bottom(extent) - top);
        for (int x = 0, columns; x < width; x += columns) {
            int left = wrap(rect.x + x, extent.x, extent.width);
            columns = MIN(width - x, fp_rect_right(extent) - left);
            if (!source->read(&(FpRect){left, top, columns, rows}, rgba + y * stride + 4 * x,
                              stride, source->data, error))
                return FALSE;
        }
    }
    for (int y = 0; y < rect.height; y++)
        for (int x = y < height ? width : 0; x < rect.width; x += width)
            memcpy(rgba + y * stride + 4 * x, rgba + y % height * stride,
                   sizeof(float[4]) * MIN(width, rect.width - x));
    return TRUE;
}

static gboolean read_source(const FpRect *wanted, float *rgba, gsize stride, gpointer data,
                            GError **error)
{
    const Load *load = data;
    const FpSource *source = load->plane->source;
    FpRect rect = fp_rect_moved(*wanted, load->origin_x, load->origin_y);
    FpRect inside = fp_rect_intersect(source->extent, rect);

    if (source->repeats)
        return read_repeating(source, rect, rgba, stride, error);
    if (!fp_rect_contains(inside, rect))
        for (int y = 0; y < rect.height; y++)
            memset(rgba + y * stride, 0, sizeof(float[4]) * rect.width);
    return fp_rect_is_empty(inside) ||
           source->read(&inside, rgba + (inside.y - rect.y) * stride + 4 * (inside.x - rect.x),
                        stride, source->data, error);
}

gboolean fp_load(FpBackend *backend, const FpPlane *plane, int origin_x, int origin_y,
                 const FpPlaneView *view, const FpRect *rect, GError **error)
{
    Load load = {.plane = plane, .origin_x = origin_x, .origin_y = origin_y};

    if (plane->table && backend->tabulate) {
        FpLaunch launch = {.io.out = *view, .args = plane->args, .cost = (float)plane->cost};
        return backend->tabulate(backend, plane->table, &launch, rect, error);
    }
    return backend->upload(backend, view, rect, plane->table ? compute_table : read_source, &load,
                           error);
}
