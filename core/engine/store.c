/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A back end's memory: buffers to reuse, and the cache of kept planes. */
#include "engine/store.h"

#include "engine/rect.h"

/* Windows that are not in use go, oldest first, when a new one would take the store beyond the
 * first figure, or its empty windows beyond the second. */
#define STORE_BYTES(store) ((gsize)((store)->frugal ? 160 : 256) << 20)
#define SPARE_BYTES ((gsize)64 << 20)

static void drop(FpStore *store, FpWindow *window)
{
    g_queue_unlink(&store->windows, &window->link);
    store->backend->release(store->backend, window->view.data);
    g_free(window);
}

static void make_room(FpStore *store, gsize bytes)
{
    gsize total = bytes, spare = 0;

    for (GList *link = store->windows.head; link; link = link->next) {
        const FpWindow *window = link->data;
        total += window->bytes;
        spare += window->users || window->key ? 0 : window->bytes;
    }
    for (int kept = 0; kept < 2; kept++) {
        for (GList *link = store->windows.tail, *previous; link; link = previous) {
            FpWindow *window = link->data;
            previous = link->prev;
            if (window->users || (window->key != 0) != kept)
                continue;
            if (total <= STORE_BYTES(store) && (kept || spare <= SPARE_BYTES))
                break;
            total -= window->bytes;
            spare -= kept ? 0 : window->bytes;
            drop(store, window);
        }
    }
}

/* The latest released is the likeliest to be in the processor's cache still. */
static FpWindow *find_spare(FpStore *store, gsize bytes, gsize most_bytes)
{
    for (GList *link = store->windows.head; link; link = link->next) {
        FpWindow *window = link->data;
        if (!window->users && !window->key && window->bytes >= bytes && window->bytes <= most_bytes)
            return window;
    }
    return NULL;
}

FpWindow *fp_store_acquire(FpStore *store, const FpPlane *plane, FpRect rect, GError **error)
{
    /* An odd number of cache lines a row spreads a column over all the cache's sets. The four
     * floats at the end are for v_gather4() on the last pixel. */
    int stride = 16 * ((rect.width * plane->channels + 15) / 16 | 1);
    gsize bytes = ((gsize)stride * rect.height + 4) * sizeof(float);
    FpWindow *window = find_spare(store, bytes, plane->keep ? bytes + bytes / 2 : 5 * bytes);

    if (!window) {
        /* The next tile may be a row or a halo larger. */
        bytes += bytes / 16;
        make_room(store, bytes);
        float *memory = store->backend->allocate(store->backend, bytes, error);
        if (!memory)
            return NULL;
        window = g_new(FpWindow, 1);
        *window = (FpWindow){.view.data = memory, .bytes = bytes, .link.data = window};
        g_queue_push_head_link(&store->windows, &window->link);
    }
    window->view = (FpView){window->view.data, rect.x, rect.y, stride, plane->channels};
    window->rect = rect;
    window->users = 1;
    return window;
}

void fp_store_keep(FpWindow *window, const FpPlane *plane)
{
    window->key = plane->key;
    window->constant = plane->table != NULL;
}

static FpWindow *look_up(FpStore *store, const FpPlane *plane, FpRect rect)
{
    for (GList *link = store->windows.head; link; link = link->next) {
        FpWindow *window = link->data;
        if (window->key == plane->key && fp_rect_contains(window->rect, rect))
            return window;
    }
    return NULL;
}

gboolean fp_store_holds(FpStore *store, const FpPlane *plane, FpRect rect)
{
    return look_up(store, plane, rect) != NULL;
}

FpWindow *fp_store_find(FpStore *store, const FpPlane *plane, FpRect rect)
{
    FpWindow *window = look_up(store, plane, rect);
    if (window)
        window->users++;
    return window;
}

void fp_store_release(FpStore *store, FpWindow *window)
{
    window->users--;
    g_queue_unlink(&store->windows, &window->link);
    g_queue_push_head_link(&store->windows, &window->link);
}

void fp_store_forget(FpStore *store)
{
    for (GList *link = store->windows.head; link; link = link->next) {
        FpWindow *window = link->data;
        if (!window->users && !window->constant)
            window->key = 0;
    }
}

void fp_store_clear(FpStore *store)
{
    while (store->windows.head)
        drop(store, store->windows.head->data);
}
