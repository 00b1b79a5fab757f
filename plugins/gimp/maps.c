/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A request's maps, with the detail that was painted, as they lie over one drawable. */
#include "maps.h"

#include <glib/gi18n-lib.h>

#include "adapter.h"
#include "session.h"

static FpRect place_of(gint32 drawable)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    FpRect place = {.width = gimp_drawable_get_width(DRAWABLE(drawable)),
                    .height = gimp_drawable_get_height(DRAWABLE(drawable))};

    gimp_drawable_get_offsets(DRAWABLE(drawable), &place.x, &place.y);
    return place;
}

gboolean fp_drawable_maps_open(FpDrawableMaps *maps, const FpRequest *request, gint32 target,
                               gint32 painted, GError **error)
{
    *maps = (FpDrawableMaps){.detail = {.painting = request->painting, .zoom = 1}};
    for (FpMap map = 0; map < FP_N_MAPS; map++) {
        if (request->maps[map] == FP_NO_MAP)
            continue;
        maps->drawables[map] = fp_drawable_open_map(request->maps[map], map, target, error);
        if (!maps->drawables[map])
            return FALSE;
    }

    FpDrawable *under = maps->drawables[FP_MAP_DETAIL];
    if (under)
        maps->detail.under =
            (FpMapPicture){.extent = under->extent, .read = fp_drawable_read, .data = under};
    if (request->painting) {
        FpRect from = place_of(target), to = place_of(painted);
        maps->detail.x = to.x - from.x;
        maps->detail.y = to.y - from.y;
    }
    return TRUE;
}

void fp_drawable_maps_give(FpDrawableMaps *maps, FpRenderer *renderer, const FpRect *extent)
{
    for (FpMap map = 0; map < FP_N_MAPS; map++) {
        FpDrawable *picture = maps->drawables[map];
        if (map == FP_MAP_DETAIL)
            fp_painted_map_attach(&maps->detail, renderer, extent);
        else if (picture)
            fp_renderer_set_map(renderer, map, &picture->extent, fp_drawable_read, picture);
    }
}

void fp_drawable_maps_clear(FpDrawableMaps *maps)
{
    for (FpMap map = 0; map < FP_N_MAPS; map++)
        fp_drawable_free(maps->drawables[map]);
}

/* A row of tiles at a time. */
static gboolean fill_channel(gint32 channel, FpPaintedMap *detail, GError **error)
{
    g_autoptr(GeglBuffer) buffer = gimp_drawable_get_buffer(DRAWABLE(channel));
    FpPixelFormat format = fp_pixel_format_of(channel);
    int width = gegl_buffer_get_width(buffer), height = gegl_buffer_get_height(buffer);
    int rows = (int)gimp_tile_height();
    g_autofree float *rgba = g_new(float, (gsize)4 * width * rows);
    g_autofree guchar *stored = g_malloc_n((gsize)width * rows, format.bytes);

    for (int y = 0; y < height; y += rows) {
        FpRect strip = {0, y, width, MIN(rows, height - y)};
        if (!fp_painted_map_read(&strip, rgba, (gsize)4 * width, detail, error))
            return FALSE;
        for (gsize row = 0; row < (gsize)strip.height; row++)
            fp_pixels_encode(&format, rgba + row * 4 * width, stored + row * width * format.bytes,
                             width);
        gegl_buffer_set(buffer, &(GeglRectangle){0, y, width, strip.height}, 0, format.stored,
                        stored, GEGL_AUTO_ROWSTRIDE);
    }
    gegl_buffer_flush(buffer);
    return TRUE;
}

gint32 fp_detail_channel_new(const FpRequest *request, gint32 painted, GError **error)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    g_auto(FpDrawableMaps) maps = {0};

    if (!fp_drawable_check(painted, error))
        return -1;
    /* The selection has the place, the size and the precision that a channel needs. */
    gint32 selection = ID_OF(gimp_image_get_selection(IMAGE(fp_image_of(painted))));
    if (!fp_drawable_maps_open(&maps, request, selection, painted, error))
        return -1;
    gint32 channel = ID_OF(gimp_channel_copy(CHANNEL(selection)));
    if (channel == -1) {
        fp_session_fail(error);
        return -1;
    }
    if (!fill_channel(channel, &maps.detail, error)) {
        gimp_item_delete(ITEM(channel));
        return -1;
    }
    gimp_item_set_name(ITEM(channel), _("Detail map"));
    gimp_item_set_visible(ITEM(channel), FALSE);
    return channel;
}
