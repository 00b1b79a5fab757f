/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A pipeline as data. */
#include "graph/graph.h"

#include "base/memory.h"
#include "base/rect.h"

#include <float.h>

/* What a host's pixel, and a float of a table, cost to come by. */
#define SOURCE_COST 6.0
#define TABLE_COST 8.0

FpGrid fp_grid_with_step(const FpGrid *grid, double step_x, double step_y)
{
    /* Steps that differ only by rounding, as a scale and the inverse of its inverse may, are one.
     */
    step_x = (float)step_x;
    step_y = (float)step_y;

    const double slack = 1 - FLT_EPSILON; /* 700 / (1 / 0.7) is 490, whatever that rounding did */
    double x = grid->step_x / step_x, y = grid->step_y / step_y;
    FpRect from = grid->bounds;
    return (FpGrid){.bounds = fp_rect_between((int)floor(from.x * x), (int)floor(from.y * y),
                                              (int)ceil(fp_rect_right(from) * x * slack),
                                              (int)ceil(fp_rect_bottom(from) * y * slack)),
                    .step_x = step_x,
                    .step_y = step_y};
}

const char *fp_kernel_name(FpKernelId kernel)
{
#define NAME(name, Args) #name,
    static const char *const names[] = {FP_KERNELS(NAME)};
    return names[kernel];
}

void fp_graph_clear(FpGraph *graph)
{
    for (int i = 0; i < graph->n_planes; i++)
        fp_free(graph->planes[i]);
    fp_free(graph->planes);
    g_clear_error(&graph->error);
    *graph = (FpGraph){0};
}

/* FNV-1a */
static guint64 hash(guint64 key, const void *data, gsize size)
{
    for (gsize i = 0; i < size; i++)
        key = (key ^ ((const guint8 *)data)[i]) * G_GUINT64_CONSTANT(0x100000001b3);
    return key;
}

#define HASH(key, value) hash(key, &(value), sizeof(value))

static guint64 key_of(const FpPlane *plane, gsize args_size)
{
    guintptr source = (guintptr)plane->source;
    guint64 key = hash(G_GUINT64_CONSTANT(0xcbf29ce484222325), &plane->args, args_size);

    key = HASH(HASH(HASH(key, source), plane->table), plane->kernel);
    if (plane->source)
        key = HASH(key, plane->source->edition);
    key = HASH(HASH(key, plane->grid), plane->channels);
    for (int i = 0; i < FP_MAX_INPUTS; i++) {
        guint64 input = plane->in[i].plane ? plane->in[i].plane->key : 0;
        key = HASH(key, input);
    }
    return key;
}

static gboolean make_room(FpGraph *graph)
{
    if (graph->n_planes < graph->capacity)
        return TRUE;

    int capacity = MAX(64, 2 * graph->capacity);
    FpPlane **planes = fp_alloc(capacity * sizeof(gpointer), &graph->error);
    if (!planes)
        return FALSE;
    for (int i = 0; i < graph->n_planes; i++)
        planes[i] = graph->planes[i];
    fp_free(graph->planes);
    graph->planes = planes;
    graph->capacity = capacity;
    return TRUE;
}

static FpPlane *add(FpGraph *graph, FpPlane *wanted, const void *args, gsize args_size)
{
    g_assert(args_size <= sizeof wanted->args);
    if (args_size)
        memcpy(&wanted->args, args, args_size);
    wanted->key = key_of(wanted, args_size);
    for (int i = graph->n_planes - 1; i >= 0; i--)
        if (graph->planes[i]->key == wanted->key)
            return graph->planes[i];

    FpPlane *plane =
        !graph->error && make_room(graph) ? fp_alloc(sizeof *plane, &graph->error) : NULL;
    if (!plane) {
        graph->stand_in = (FpPlane){.grid = wanted->grid, .channels = wanted->channels};
        return &graph->stand_in;
    }
    *plane = *wanted;
    plane->id = graph->n_planes;
    return graph->planes[graph->n_planes++] = plane;
}

FpPlane *fp_graph_add_step(FpGraph *graph, const FpStep *step)
{
    const FpPlane *first = step->in[0].plane;
    FpPlane plane = {
        .grid = step->grid ? *step->grid : first->grid,
        .channels = step->channels ? step->channels : first->channels,
        .cost = step->cost,
        .kernel = step->kernel,
    };
    memcpy(plane.in, step->in, sizeof plane.in);
    return add(graph, &plane, step->args, step->args_size);
}

FpPlane *fp_graph_add_source(FpGraph *graph, const FpSource *source, const FpGrid *grid)
{
    FpPlane plane = {.grid = *grid, .channels = 4, .cost = SOURCE_COST, .source = source};
    return add(graph, &plane, NULL, 0);
}

FpPlane *fp_graph_add_table(FpGraph *graph, FpTableFunc table, const void *args, gsize args_size,
                            int width, int rows)
{
    FpPlane plane = {
        .grid = {{0, 0, width, rows}, 1, 1},
        .channels = 1,
        .cost = TABLE_COST,
        .keep = FP_KEEP_ALWAYS,
        .whole = TRUE,
        .table = table,
    };
    return add(graph, &plane, args, args_size);
}

/* A stage is a kept plane, or the result, with the planes that are made for it tile by tile. */
typedef struct {
    const FpPlane *stage; /* one that uses the plane */
    gboolean shared;      /* another does too */
    double coarsest_step; /* among those stages */
} Use;

void fp_graph_settle(FpGraph *graph, const FpPlane *result, gboolean preview)
{
    Use *uses = graph->error ? NULL : fp_alloc(graph->n_planes * sizeof *uses, &graph->error);
    if (!uses)
        return;
    memset(uses, 0, graph->n_planes * sizeof *uses);

    for (int id = result->id; id >= 0; id--) {
        FpPlane *plane = graph->planes[id];
        Use use = uses[id];

        if (!preview)
            plane->margin = 0;
        if (plane->keep == FP_KEEP_FOR_PREVIEW)
            plane->keep = preview ? FP_KEEP_ALWAYS : FP_KEEP_NEVER;
        /* Computing it once for all its stages pays, unless it is far larger than one of them. */
        if (!plane->keep && use.shared && (plane->dear || plane->grid.step_x >= use.coarsest_step))
            plane->keep = FP_KEEP_ALWAYS;
        if (plane == result)
            plane->keep = FP_KEEP_NEVER;
        if (plane == result || (plane->keep && use.stage))
            use = (Use){.stage = plane, .shared = FALSE, .coarsest_step = plane->grid.step_x};

        for (int i = 0; use.stage && i < FP_MAX_INPUTS; i++) {
            if (!plane->in[i].plane)
                continue;
            Use *input = &uses[plane->in[i].plane->id];
            input->shared |= use.shared || (input->stage && input->stage != use.stage);
            input->stage = use.stage;
            input->coarsest_step = MAX(input->coarsest_step, use.coarsest_step);
        }
    }
    fp_free(uses);
}

int fp_graph_reach(FpGraph *graph, const FpPlane *plane)
{
    double(*reach)[2] =
        graph->error ? NULL : fp_alloc((plane->id + 1) * sizeof *reach, &graph->error);
    if (!reach)
        return 0;

    for (int id = 0; id <= plane->id; id++) {
        const FpPlane *user = graph->planes[id];
        reach[id][0] = reach[id][1] = 0;
        for (int i = 0; i < FP_MAX_INPUTS; i++) {
            const FpInput *input = &user->in[i];
            if (!input->plane || input->plane->table)
                continue;
            const FpGrid *grid = &input->plane->grid;
            const double *before = reach[input->plane->id];
            /* Between grids, a pixel's own position is itself up to a pixel off. */
            int x = input->reach_x + (grid->step_x != user->grid.step_x);
            int y = input->reach_y + (grid->step_y != user->grid.step_y);
            reach[id][0] = MAX(reach[id][0], before[0] + x * grid->step_x);
            reach[id][1] = MAX(reach[id][1], before[1] + y * grid->step_y);
        }
    }
    int result = (int)ceil(MAX(reach[plane->id][0], reach[plane->id][1]));
    fp_free(reach);
    return result;
}
