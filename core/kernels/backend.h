/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The seam between the engine and whatever runs kernels.
 *
 * The engine never touches a plane's memory itself, so that may be a device's. Operations take
 * effect in the order they were called, but need not have finished until finish() returns. All are
 * called on the thread that runs the renderer. */
#pragma once

#include "base/rect.h"
#include "kernels/list.h"

/* No launch is narrower than this, the widest vector, so no kernel needs a scalar tail. */
#define FP_MIN_LAUNCH_WIDTH 16

/* A launch's output, and the bounds of its grid. */
static inline FpIo fp_io_within(const FpPlaneView *out, const FpRect *bounds)
{
    return (FpIo){.out = *out,
                  .left = bounds->x,
                  .top = bounds->y,
                  .right = fp_rect_right(*bounds) - 1,
                  .bottom = fp_rect_bottom(*bounds) - 1};
}

/* Computes one row of a table of constants. It may be called on any thread. */
typedef void (*FpTableFunc)(const void *args, int row, float *values);

typedef struct FpBackend FpBackend;
typedef gboolean (*FpSessionFunc)(gpointer data);

struct FpBackend {
    const char *name;
    gboolean on_gpu;
    const char
        *identity;    /* of a GPU: the device, its driver, and whatever else shapes its results */
    gsize tile_bytes; /* the planes of a tile should fit in this, if halos allow */
    gsize max_tile_bytes; /* and may exceed this only for a filter of very long reach */
    gsize store_bytes;    /* planes that are not in use go beyond this; 0 leaves it to the engine */
    double slice_cost;    /* the work, in a step's units, that it does in about 10 ms */

    /* Called before each run. 0 threads leaves the number to the back end. */
    void (*begin)(FpBackend *self, int threads);
    /* Optional: calls `body`, which is the whole run, with threads standing by. */
    gboolean (*session)(FpBackend *self, FpSessionFunc body, gpointer data);
    /* Memory for a view's `data`: an address, or a handle that only this back end can follow. */
    gpointer (*allocate)(FpBackend *self, gsize bytes, GError **error);
    void (*release)(FpBackend *self, gpointer memory);
    /* Fills `rect` of the view from `read`, which is called before this returns. */
    gboolean (*upload)(FpBackend *self, const FpPlaneView *view, const FpRect *rect,
                       FpReadFunc read, gpointer data, GError **error);
    /* Optional: as launch(), for whole rows of a table in place of a kernel. */
    gboolean (*tabulate)(FpBackend *self, FpTableFunc table, const FpLaunch *launch,
                         const FpRect *rows, GError **error);
    /* Runs the kernel for every pixel of `rect`. */
    gboolean (*launch)(FpBackend *self, const FpLaunch *launch, const FpRect *rect, GError **error);
    /* Fills the rest of `outer` with the nearest pixels of `inner`. */
    gboolean (*extend)(FpBackend *self, const FpPlaneView *view, const FpRect *outer,
                       const FpRect *inner, GError **error);
    /* Hands `rect` of the view to `write`, at the latest in the next download() or in
     * finish(). Until then its memory is not released. */
    gboolean (*download)(FpBackend *self, const FpPlaneView *view, const FpRect *rect,
                         FpWriteFunc write, gpointer data, GError **error);
    /* Called after each run. Unless `deliver` is set, downloads still under way are dropped. */
    gboolean (*finish)(FpBackend *self, gboolean deliver, GError **error);
    void (*free)(FpBackend *self);
};
