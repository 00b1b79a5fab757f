/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Fetches from GIMP the pixels that core is likely to ask for next.
 *
 * Fetching is mostly waiting for GIMP, so a thread does it while the last pixels are converted. It
 * only warms GEGL's cache, so a wrong guess costs nothing but time. */
#include "read-ahead.h"

#include "session.h"

struct FpReadAhead {
    GeglBuffer *buffer;
    GThreadPool *fetcher;
};

static void fetch(gpointer item, gpointer buffer)
{
    g_autofree GeglRectangle *rect = item;
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    GeglBufferIterator *tiles =
        gegl_buffer_iterator_new(buffer, rect, 0, NULL, GEGL_ACCESS_READ, GEGL_ABYSS_NONE, 1);

    while (gegl_buffer_iterator_next(tiles))
        continue;
}

FpReadAhead *fp_read_ahead_new(GeglBuffer *buffer)
{
    FpReadAhead *ahead = g_new(FpReadAhead, 1);
    *ahead =
        (FpReadAhead){.buffer = buffer, .fetcher = g_thread_pool_new(fetch, buffer, 1, TRUE, NULL)};
    return ahead;
}

/* Core goes through its tiles from left to right, row by row. */
void fp_read_ahead_after(FpReadAhead *ahead, const GeglRectangle *rect)
{
    const GeglRectangle *extent = gegl_buffer_get_extent(ahead->buffer);
    GeglRectangle next = {rect->x + rect->width, rect->y, rect->width, rect->height};

    if (next.x >= extent->width)
        next = (GeglRectangle){0, rect->y + rect->height, rect->width, rect->height};
    if (g_thread_pool_unprocessed(ahead->fetcher) == 0 &&
        gegl_rectangle_intersect(&next, &next, extent))
        g_thread_pool_push(ahead->fetcher, gegl_rectangle_dup(&next), NULL);
}

void fp_read_ahead_free(FpReadAhead *ahead)
{
    g_thread_pool_free(ahead->fetcher, FALSE, TRUE);
    g_free(ahead);
}
