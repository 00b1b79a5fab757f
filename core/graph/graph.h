/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A pipeline as data. Filters only describe planes: which kernel makes each from which others. The
 * engine then works out halos, tiles and memory, and runs the kernels (see run.h). */
#pragma once

#include "flowpaint.h"
#include "kernels/backend.h"
#include "settings/table.h"

/* A lattice of pixels, anchored at the layer's corner. Beyond its bounds the edge pixels repeat. */
typedef struct {
    FpRect bounds;
    double step_x, step_y; /* the size of one of its pixels, in the picture's */
} FpGrid;

/* The grid with pixels of the given size that covers `grid`. */
FpGrid fp_grid_with_step(const FpGrid *grid, double step_x, double step_y);

typedef struct {
    FpPlane *plane; /* NULL for an optional input that is absent */
    int reach_x,
        reach_y; /* how far the kernel reads from its own position, in this plane's pixels */
    int side;    /* 1: it reads only rightwards and down; -1: only leftwards and up; 0: all round */
    gboolean anywhere; /* it may read any pixel of the plane */
} FpInput;

typedef struct {
    FpKernelId kernel;
    const void *args;
    gsize args_size;
    FpInput in[FP_MAX_INPUTS];
    int channels;       /* 0: as many as the first input */
    const FpGrid *grid; /* NULL: that of the first input */
    double cost;        /* roughly the nanoseconds that a pixel takes on one AVX2 core */
} FpStep;

/* In an FpStep's initialiser: the kernel, and its arguments as a pointer or as designators. */
#define FP_RUN_WITH(name, pointer) \
    .kernel = FP_KERNEL_##name, .args = (pointer), .args_size = sizeof(((FpArgs *)0)->name)
#define FP_RUN(name, ...) FP_RUN_WITH(name, (&(FpArgs){.name = {__VA_ARGS__}}))

/* Pixels that come from a host. */
typedef struct {
    FpRect extent; /* in the host's coordinates */
    FpReadFunc read;
    gpointer data;
    gboolean repeats; /* beyond the extent; otherwise it is transparent there */
    guint edition;    /* changes with the pixels, so that nothing kept of the old ones is used */
} FpSource;

/* Most planes live only while a tile is made. A kept one is computed for a whole block of tiles at
 * once, and held in the cache. */
typedef enum {
    FP_KEEP_NEVER,
    FP_KEEP_FOR_PREVIEW, /* worth keeping while the user tries other settings */
    FP_KEEP_ALWAYS,
    FP_KEEP_STREAMED, /* always, and its inputs are too large to plan a whole block of */
} FpKeep;

struct FpPlane {
    int id;      /* its index in the graph, which is above those of its inputs */
    guint64 key; /* a hash of all that determines its pixels */
    FpGrid grid;
    int channels;
    double cost;
    FpKeep keep;
    int margin;     /* how much more than is needed to compute and keep, all round */
    gboolean dear;  /* worth keeping for several stages, however coarse they are */
    gboolean whole; /* when any of it is needed, compute all of it */

    /* It is made by one of these three. */
    const FpSource *source;
    FpTableFunc table;
    FpKernelId kernel;

    FpInput in[FP_MAX_INPUTS];
    FpArgs args;
};

/* Adding a plane cannot fail in a way that the caller must check. Without memory the graph records
 * the error and hands out a stand-in. Adding the same plane twice gives the first. */
typedef struct {
    FpPlane **planes;
    int n_planes, capacity;
    GError *error;
    FpPlane stand_in;
} FpGraph;

void fp_graph_clear(FpGraph *graph);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FpGraph, fp_graph_clear)

FpPlane *fp_graph_add_step(FpGraph *graph, const FpStep *step);
FpPlane *fp_graph_add_source(FpGraph *graph, const FpSource *source, const FpGrid *grid);
FpPlane *fp_graph_add_table(FpGraph *graph, FpTableFunc table, const void *args, gsize args_size,
                            int width, int rows);

/* Decides which planes are kept, once the graph is complete. Afterwards `keep` is never
 * FP_KEEP_FOR_PREVIEW. */
void fp_graph_settle(FpGraph *graph, const FpPlane *result, gboolean preview);

/* How many of the picture's pixels a pixel of `plane` may lie from a source pixel that affects it.
 */
int fp_graph_reach(FpGraph *graph, const FpPlane *plane);

const char *fp_kernel_name(FpKernelId kernel);
