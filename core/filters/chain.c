/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From a recipe to a graph: what is done round every filter for scale and transparency. */
#include "filters/chain.h"

#include "base/rect.h"
#include "filters/filter.h"
#include "settings/recipe.h"
#include "steps/picture.h"
#include "steps/resample.h"

/* A renderer that reuses its work reads a picture only once, if it reduces to no more than this. */
#define WHOLE_PIXELS 2.5e6

/* Copies the values into the fields of the filter's own structure. */
static void unpack(const FpSettings *settings, char *fields)
{
    int amount = fp_filter_amount_index(settings->filter);

    for (int i = FP_SCALE_INDEX + 1; i < settings->filter->n_params; i++) {
        const FpParam *param = &settings->filter->params[i];
        double value = settings->values[i];

        if (i == amount)
            continue;
        if (param->type == FP_PARAM_REAL) {
            memcpy(fields + param->offset, &(float){(float)value}, sizeof(float));
        } else if (param->type == FP_PARAM_COLOR) {
            guint32 rgba = (guint32)value;
            FpColor color = {(float)(rgba >> 24) / 255, (float)(rgba >> 16 & 255) / 255,
                             (float)(rgba >> 8 & 255) / 255, (float)(rgba & 255) / 255};
            memcpy(fields + param->offset, &color, sizeof color);
        } else {
            memcpy(fields + param->offset, &(int){(int)value}, sizeof(int));
        }
    }
}

static FpPlane *build_filter(FpJob *job, const FpSettings *settings, int bleed_levels)
{
    FpSettingsRoom room = {0};
    FpPlane *image = fp_reduce(job, job->input, &job->working);

    unpack(settings, room.bytes);
    return settings->filter->build(job, bleed_levels ? fp_bleed(job, image, bleed_levels) : image,
                                   &room);
}

/* Colour is bled out under transparency about as far as the filter looks, which a trial tells. */
static int levels_to_bleed(const FpJob *job, const FpSettings *settings)
{
    g_auto(FpGraph) graph = {0};
    FpJob trial = {
        .graph = &graph, .full = job->working, .working = job->working, .finishing = job->working};

    trial.input = fp_graph_add_source(&graph, &(FpSource){0}, &job->working);
    double reach = fp_graph_reach(&graph, build_filter(&trial, settings, 0)) / job->working.step_x;
    if (graph.error && !job->graph->error)
        job->graph->error = g_steal_pointer(&graph.error);
    return reach <= 24 ? 4 : reach <= 96 ? 5 : 6;
}

static double scale_of(const FpSettings *settings, const FpPicture *picture)
{
    return fp_resolve_scale(settings->values[FP_SCALE_INDEX],
                            picture->endless ? NULL : &picture->source.extent);
}

static float amount_of(const FpSettings *settings)
{
    return (float)settings->values[fp_filter_amount_index(settings->filter)];
}

static void add_filter(FpChain *chain, const FpPicture *picture, const FpGrid *full,
                       const FpSettings *settings, double finishing_step, FpReuse reuse)
{
    double scale = scale_of(settings, picture);
    FpJob job = {.graph = &chain->graph, .full = *full, .has_alpha = chain->has_alpha};

    job.working = fp_grid_with_step(full, scale, scale);
    job.finishing = fp_grid_with_step(full, finishing_step, finishing_step);
    job.input = fp_import(&job, chain->result, job.has_alpha);
    for (int map = 0; map < FP_N_MAPS; map++)
        if (picture->maps[map].read && settings->filter->maps & 1U << map)
            job.maps[map] = &picture->maps[map];
    if (reuse && scale > 1 && chain->result->source &&
        fp_rect_area(job.working.bounds) <= WHOLE_PIXELS)
        fp_reduce_once(&job, job.input, &job.working);

    chain->result =
        build_filter(&job, settings, job.has_alpha ? levels_to_bleed(&job, settings) : 0);
    if (job.has_alpha)
        chain->result =
            fp_step(&job, FP_RUN(restore_alpha, 0), .cost = 2,
                    .in = {{chain->result}, {fp_reduce(&job, job.input, &job.finishing)}});
    if (amount_of(settings) < 1)
        chain->result =
            fp_step(&job, FP_RUN(dilute, .amount = amount_of(settings)), .cost = 2,
                    .in = {{chain->result}, {fp_reduce(&job, job.input, &job.finishing)}});
    chain->has_alpha |= job.translucent;
    chain->scale = scale;
}

/* A filter is finished as finely as the view, or any filter from it on, needs. */
static double finishing_step(const FpRecipe *recipe, int index, const FpPicture *picture,
                             double view_step)
{
    for (int i = index; i < recipe->n_steps; i++)
        view_step = MIN(view_step, scale_of(&recipe->steps[i], picture));
    return view_step;
}

gboolean fp_chain_build(FpChain *chain, const FpPicture *picture, const FpRecipe *recipe,
                        double zoom, FpReuse reuse, GError **error)
{
    FpRect extent = picture->source.extent;
    FpGrid full = {.bounds =
                       picture->endless ? extent : fp_rect_moved(extent, -extent.x, -extent.y),
                   .step_x = 1,
                   .step_y = 1};
    FpGrid view = fp_grid_with_step(&full, 1 / zoom, 1 / zoom);
    FpJob job = {.graph = &chain->graph};

    *chain = (FpChain){.has_alpha = picture->has_alpha, .scale = 1};
    chain->result = fp_graph_add_source(&chain->graph, &picture->source, &full);
    for (int i = 0; recipe && i < recipe->n_steps; i++)
        if (amount_of(&recipe->steps[i]) > 0)
            add_filter(chain, picture, &full, &recipe->steps[i],
                       finishing_step(recipe, i, picture, view.step_x), reuse);

    if (chain->result->grid.step_x < view.step_x) {
        FpPlane *seen = fp_reduce(&job, fp_import(&job, chain->result, chain->has_alpha), &view);
        chain->result = fp_step(&job, FP_RUN(straighten, 0), .in = {{seen}}, .cost = 2);
    } else if (chain->result->source && chain->has_alpha) {
        /* Premultiplying would round the colours, and lose the hidden ones. */
        chain->result = fp_step(&job, FP_RUN(copy, 0), .in = {{chain->result}}, .cost = 1);
    } else if (chain->result->source) {
        chain->result = fp_import(&job, chain->result, FALSE);
    }
    /* Small chunks would spend their time on halos, so they are cut from a larger result. */
    if (reuse == FP_REUSE_CHUNKS && chain->scale == 1) {
        chain->result->keep = FP_KEEP_ALWAYS;
        chain->result = fp_step(&job, FP_RUN(copy, 0), .in = {{chain->result}}, .cost = 1);
    }

    fp_graph_settle(&chain->graph, chain->result, reuse == FP_REUSE_SETTINGS);
    if (chain->graph.error) {
        g_propagate_error(error, g_steal_pointer(&chain->graph.error));
        return FALSE;
    }
    return TRUE;
}
