/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sends a result to a drawable's shadow buffer, where GIMP keeps it until it is merged.
 *
 * Sending is mostly waiting for GIMP, so a thread does it while core computes. It sends whole
 * tiles, since GEGL would first fetch from GIMP any tile that it is given a part of.
 *
 * GIMP kills a plug-in that sends a tile for a deleted layer. So tiles go in small batches, each
 * right after a check. libgimp has no way to make the two one step. */
#include "shadow.h"

#include "adapter.h"
#include "drawable.h"
#include "session.h"

/* How far core may run ahead of GIMP. */
#define QUEUE_BYTES ((gsize)24 << 20)

/* A flush walks through all of GEGL's cache, however little is new. */
#define TILES_A_FLUSH 16

typedef struct {
    GeglRectangle rect;
    int missing; /* pixels not yet written */
    guchar pixels[];
} Tile;

struct FpShadow {
    gint32 drawable;
    GeglBuffer *buffer;
    GeglRectangle area;
    FpPixelFormat format;
    int tile_width, tile_height;
    GHashTable *filling; /* tiles by their number */
    GThreadPool *sender;
    GAsyncQueue *spare; /* tiles that have been sent */
    Tile *batch[TILES_A_FLUSH];
    int n_batched;
    gsize allocated;
};

static gboolean still_fits(const FpShadow *shadow)
{
    gint32 id = shadow->drawable;

    return gimp_drawable_get_width(DRAWABLE(id)) == gegl_buffer_get_width(shadow->buffer) &&
           gimp_drawable_get_height(DRAWABLE(id)) == gegl_buffer_get_height(shadow->buffer) &&
           gimp_item_is_valid(ITEM(id));
}

static void send_batch(FpShadow *shadow)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    const gboolean fits = still_fits(shadow);

    for (int i = 0; i < shadow->n_batched; i++) {
        Tile *tile = shadow->batch[i];
        if (fits)
            gegl_buffer_set(shadow->buffer, &tile->rect, 0, NULL, tile->pixels,
                            shadow->tile_width * shadow->format.bytes);
        g_async_queue_push(shadow->spare, tile);
    }
    shadow->n_batched = 0;
    gegl_buffer_flush(shadow->buffer);
}

static void send_tile(gpointer tile, gpointer data)
{
    FpShadow *shadow = data;

    shadow->batch[shadow->n_batched++] = tile;
    if (shadow->n_batched == TILES_A_FLUSH)
        send_batch(shadow);
}

FpShadow *fp_shadow_new(gint32 drawable, const FpRect *area, GError **error)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    GeglBuffer *buffer = gimp_drawable_get_shadow_buffer(DRAWABLE(drawable));

    if (!buffer) {
        fp_drawable_check(drawable, error);
        return NULL;
    }

    FpShadow *shadow = g_new0(FpShadow, 1);
    shadow->drawable = drawable;
    shadow->buffer = buffer;
    shadow->area = (GeglRectangle){area->x, area->y, area->width, area->height};
    shadow->tile_width = (int)gimp_tile_width();
    shadow->tile_height = (int)gimp_tile_height();
    shadow->format = fp_pixel_format_of(drawable);

    shadow->filling = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    shadow->spare = g_async_queue_new_full(g_free);
    shadow->sender = g_thread_pool_new(send_tile, shadow, 1, TRUE, NULL);
    return shadow;
}

/* Past the limit this waits for a tile to be sent, unless all of them are still being filled. */
static Tile *take_tile(FpShadow *shadow)
{
    gsize bytes = (gsize)shadow->tile_width * shadow->tile_height * shadow->format.bytes;
    gsize queued = shadow->allocated - g_hash_table_size(shadow->filling);
    Tile *tile = queued * bytes < QUEUE_BYTES ? g_async_queue_try_pop(shadow->spare)
                                              : g_async_queue_pop(shadow->spare);
    if (tile)
        return tile;
    shadow->allocated++;
    return g_malloc(sizeof *tile + bytes);
}

static void fill_tile(FpShadow *shadow, int column, int row, const GeglRectangle *rect,
                      const float *rgba, gsize stride)
{
    gsize columns = gegl_buffer_get_width(shadow->buffer) / shadow->tile_width + 1;
    gpointer number = GSIZE_TO_POINTER(row * columns + column);
    Tile *tile = g_hash_table_lookup(shadow->filling, number);

    if (!tile) {
        GeglRectangle whole = {column * shadow->tile_width, row * shadow->tile_height,
                               shadow->tile_width, shadow->tile_height};
        tile = take_tile(shadow);
        gegl_rectangle_intersect(&tile->rect, &whole, &shadow->area);
        tile->missing = tile->rect.width * tile->rect.height;
        g_hash_table_insert(shadow->filling, number, tile);
    }

    GeglRectangle part;
    gegl_rectangle_intersect(&part, rect, &tile->rect);
    gsize from = (part.y - rect->y) * stride + (gsize)(part.x - rect->x) * 4;
    gsize to = (gsize)(part.y - tile->rect.y) * shadow->tile_width + (part.x - tile->rect.x);
    for (gsize y = 0; y < (gsize)part.height; y++)
        fp_pixels_encode(&shadow->format, rgba + from + y * stride,
                         tile->pixels + (to + y * shadow->tile_width) * shadow->format.bytes,
                         part.width);

    tile->missing -= part.width * part.height;
    if (tile->missing == 0) {
        g_hash_table_steal(shadow->filling, number);
        g_thread_pool_push(shadow->sender, tile, NULL);
    }
}

gboolean fp_shadow_write(const FpRect *rect, const float *rgba, gsize stride, gpointer data,
                         G_GNUC_UNUSED GError **error)
{
    FpShadow *shadow = data;
    GeglRectangle written = {rect->x, rect->y, rect->width, rect->height};

    int last_column = (rect->x + rect->width - 1) / shadow->tile_width;
    int last_row = (rect->y + rect->height - 1) / shadow->tile_height;
    for (int row = rect->y / shadow->tile_height; row <= last_row; row++)
        for (int column = rect->x / shadow->tile_width; column <= last_column; column++)
            fill_tile(shadow, column, row, &written, rgba, stride);
    return TRUE;
}

void fp_shadow_free(FpShadow *shadow)
{
    g_thread_pool_free(shadow->sender, FALSE, TRUE);
    send_batch(shadow);
    g_async_queue_unref(shadow->spare);
    g_hash_table_unref(shadow->filling);

    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    g_object_unref(shadow->buffer);
    g_free(shadow);
}
