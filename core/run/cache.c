/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A back end's memory: spare buffers to reuse, and those that hold kept planes. */
#include "run/cache.h"

#include "base/rect.h"

/* Buffers that are not in use go, oldest first, when a new one would take the cache beyond the
 * first figure, or its empty buffers beyond the second. */
#define CACHE_BYTES(cache) ((gsize)((cache)->frugal ? 160 : 256) << 20)
#define SPARE_BYTES ((gsize)64 << 20)

static void drop(FpCache *cache, FpBuffer *buffer)
{
    g_queue_unlink(&cache->buffers, &buffer->link);
    cache->backend->release(cache->backend, buffer->view.data);
    g_free(buffer);
}

static void make_room(FpCache *cache, gsize bytes)
{
    gsize total = bytes, spare = 0, limit = CACHE_BYTES(cache);

    if (cache->backend->store_bytes)
        limit = MIN(limit, cache->backend->store_bytes);
    for (GList *link = cache->buffers.head; link; link = link->next) {
        const FpBuffer *buffer = link->data;
        total += buffer->bytes;
        spare += buffer->users || buffer->key ? 0 : buffer->bytes;
    }
    for (int kept = 0; kept < 2; kept++) {
        for (GList *link = cache->buffers.tail, *previous; link; link = previous) {
            FpBuffer *buffer = link->data;
            previous = link->prev;
            if (buffer->users || (buffer->key != 0) != kept)
                continue;
            if (total <= limit && (kept || spare <= SPARE_BYTES))
                break;
            total -= buffer->bytes;
            spare -= kept ? 0 : buffer->bytes;
            drop(cache, buffer);
        }
    }
}

/* The latest released is the likeliest to be in the processor's cache still. */
static FpBuffer *find_spare(FpCache *cache, gsize bytes, gsize most_bytes)
{
    for (GList *link = cache->buffers.head; link; link = link->next) {
        FpBuffer *buffer = link->data;
        if (!buffer->users && !buffer->key && buffer->bytes >= bytes && buffer->bytes <= most_bytes)
            return buffer;
    }
    return NULL;
}

FpBuffer *fp_cache_acquire(FpCache *cache, const FpPlane *plane, FpRect rect, GError **error)
{
    /* An odd number of cache lines a row spreads a column over all the cache's sets. The four
     * floats at the end are for v_gather4() on the last pixel. */
    int stride = 16 * ((rect.width * plane->channels + 15) / 16 | 1);
    gsize bytes = ((gsize)stride * rect.height + 4) * sizeof(float);
    FpBuffer *buffer = find_spare(cache, bytes, plane->keep ? bytes + bytes / 2 : 5 * bytes);

    if (!buffer) {
        /* The next tile may be a row or a halo larger. */
        bytes += bytes / 16;
        make_room(cache, bytes);
        float *memory = cache->backend->allocate(cache->backend, bytes, error);
        if (!memory)
            return NULL;
        buffer = g_new(FpBuffer, 1);
        *buffer = (FpBuffer){.view.data = memory, .bytes = bytes, .link.data = buffer};
        g_queue_push_head_link(&cache->buffers, &buffer->link);
    }
    buffer->view = (FpPlaneView){.data = buffer->view.data,
                                 .x = rect.x,
                                 .y = rect.y,
                                 .stride = stride,
                                 .channels = plane->channels};
    buffer->rect = rect;
    buffer->users = 1;
    return buffer;
}

void fp_cache_keep(FpBuffer *buffer, const FpPlane *plane)
{
    buffer->key = plane->key;
    buffer->constant = plane->table != NULL;
}

static FpBuffer *look_up(FpCache *cache, const FpPlane *plane, FpRect rect)
{
    for (GList *link = cache->buffers.head; link; link = link->next) {
        FpBuffer *buffer = link->data;
        if (buffer->key == plane->key && fp_rect_contains(buffer->rect, rect))
            return buffer;
    }
    return NULL;
}

gboolean fp_cache_holds(FpCache *cache, const FpPlane *plane, FpRect rect)
{
    return look_up(cache, plane, rect) != NULL;
}

FpBuffer *fp_cache_find(FpCache *cache, const FpPlane *plane, FpRect rect)
{
    FpBuffer *buffer = look_up(cache, plane, rect);
    if (buffer)
        buffer->users++;
    return buffer;
}

void fp_cache_release(FpCache *cache, FpBuffer *buffer)
{
    buffer->users--;
    g_queue_unlink(&cache->buffers, &buffer->link);
    g_queue_push_head_link(&cache->buffers, &buffer->link);
}

void fp_cache_forget(FpCache *cache)
{
    for (GList *link = cache->buffers.head; link; link = link->next) {
        FpBuffer *buffer = link->data;
        if (!buffer->users && !buffer->constant)
            buffer->key = 0;
    }
}

void fp_cache_clear(FpCache *cache)
{
    while (cache->buffers.head)
        drop(cache, cache->buffers.head->data);
}
