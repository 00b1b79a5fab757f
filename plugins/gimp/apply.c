/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Applies a recipe to drawables, or to every layer of their image, as one undo step. */
#include "apply.h"

#include <glib/gi18n-lib.h>

#include "adapter.h"
#include "maps.h"
#include "session.h"
#include "shadow.h"
#include "target.h"

/* Joins the progress of all targets, each counted by its pixels. */
typedef struct {
    FpProgressFunc report;
    gpointer data;
    double done, current, total;
} Progress;

void fp_request_init(FpRequest *request, const FpRecipe *recipe)
{
    *request = (FpRequest){.recipe = *recipe};
    for (int map = 0; map < FP_N_MAPS; map++)
        request->maps[map] = FP_NO_MAP;
}

static double count_pixels(const FpTarget *target)
{
    return (double)target->area.width * target->area.height;
}

static gboolean report_part(double fraction, gpointer data)
{
    const Progress *progress = data;
    return progress->report((progress->done + fraction * progress->current) / progress->total,
                            progress->data);
}

/* GIMP's own Cancel button ends the process, and GIMP then drops the shadow buffers. */
static gboolean show_progress(double fraction, G_GNUC_UNUSED gpointer data)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    gimp_progress_update(fraction);
    return TRUE;
}

static gboolean add_target(GPtrArray *targets, gint32 id, const FpRequest *request, GError **error)
{
    for (guint i = 0; i < targets->len; i++) {
        const FpTarget *earlier = targets->pdata[i];
        if (earlier->id == id)
            return TRUE;
    }

    FpTarget *target = fp_target_new(id, request, error);
    if (!target)
        return FALSE;
    if (count_pixels(target) > 0)
        g_ptr_array_add(targets, target);
    else
        fp_target_free(target);
    return TRUE;
}

static gboolean serves_as_map(gint32 layer, const FpRequest *request)
{
    for (int map = 0; map < FP_N_MAPS; map++)
        if (request->maps[map] == layer)
            return TRUE;
    return FALSE;
}

/* Takes `layers`. One that serves as a map is spared, unless it is `chosen`. */
static gboolean add_layers(GPtrArray *targets, GArray *layers, gint32 chosen,
                           const FpRequest *request, GError **error)
{
    gboolean added = TRUE;

    for (guint i = 0; added && i < layers->len; i++) {
        gint32 layer = g_array_index(layers, gint32, i);
        if (layer != chosen && serves_as_map(layer, request))
            continue;
        added = gimp_item_is_group(ITEM(layer))
                    ? add_layers(targets, fp_list_children(layer), chosen, request, error)
                    : add_target(targets, layer, request, error);
    }
    g_array_unref(layers);
    return added;
}

static gboolean find_targets(GPtrArray *targets, const gint32 *drawables, int n_drawables,
                             const FpRequest *request, GError **error)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    gint32 first = n_drawables > 0 ? drawables[0] : -1;

    if (!gimp_item_is_valid(ITEM(first)))
        return fp_drawable_check(first, error);
    gint32 image = fp_image_of(first);
    if (request->all_layers && !request->replace_effect)
        return add_layers(targets, fp_list_layers(image), first, request, error);

    for (int i = 0; i < n_drawables; i++) {
        if (!add_target(targets, drawables[i], request, error))
            return FALSE;
        if (fp_image_of(drawables[i]) != image) {
            g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT,
                                _("The layers to filter are not all in one image."));
            return FALSE;
        }
    }
    return TRUE;
}

/* Asked as if there were no alpha channel, since one that is there may be locked. */
static gboolean makes_transparent(const FpRecipe *recipe, const FpTarget *target)
{
    g_autoptr(FpRenderer) opaque = fp_renderer_new(&(FpRect){0, 0, target->width, target->height},
                                                   FALSE, fp_drawable_read, NULL);
    return fp_renderer_adds_alpha(opaque, recipe);
}

static gboolean render(FpTarget *target, const FpRequest *request, gint32 painted,
                       Progress *progress, GError **error)
{
    if (makes_transparent(&request->recipe, target) && !fp_target_add_alpha(target, error))
        return FALSE;
    if (target->as_effect)
        return TRUE; /* GIMP renders it */

    g_autoptr(FpDrawable) source = fp_drawable_open(target->id, error);
    if (!source)
        return FALSE;

    g_auto(FpDrawableMaps) maps = {0};
    if (!fp_drawable_maps_open(&maps, request, target->id, painted, error))
        return FALSE;
    g_autoptr(FpRenderer) renderer = fp_drawable_new_renderer(source);
    fp_renderer_set_device(renderer, request->device);
    fp_renderer_set_progress(renderer, report_part, progress);
    fp_drawable_maps_give(&maps, renderer, &source->extent);

    fp_drawable_read_ahead(source);
    g_autoptr(FpShadow) shadow = fp_shadow_new(target->holder, &target->area, error);
    return shadow && fp_renderer_run(renderer, &request->recipe, &target->area, fp_shadow_write,
                                     shadow, error);
}

/* A selection that serves as the detail map is put aside meanwhile, or it would mask the result. */
static gboolean commit_targets(GPtrArray *targets, const FpRequest *request, const char *style,
                               GError **error)
{
    const FpTarget *first = targets->pdata[0];
    gint32 selection = ID_OF(gimp_image_get_selection(IMAGE(first->image))), aside = -1;
    gboolean done = TRUE;

    if (request->maps[FP_MAP_DETAIL] == FP_SELECTION_MAP) {
        aside = ID_OF(gimp_channel_copy(CHANNEL(selection)));
        if (aside == -1)
            return fp_session_fail(error);
        gimp_selection_none(IMAGE(first->image));
    }
    for (guint i = 0; done && i < targets->len; i++)
        done = fp_target_commit(targets->pdata[i], &request->recipe, style, error);
    if (aside != -1) {
        gimp_channel_combine_masks(CHANNEL(selection), CHANNEL(aside), GIMP_CHANNEL_OP_REPLACE, 0,
                                   0);
        gimp_item_delete(ITEM(aside));
    }
    return done;
}

static gboolean commit(GPtrArray *targets, const FpRequest *request, gint32 painted,
                       const char *style, GError **error)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    const FpTarget *first = targets->pdata[0];
    gint32 image = first->image, channel = -1;

    if (request->keep_detail && fp_request_makes_detail(request) &&
        (channel = fp_detail_channel_new(request, painted, error)) == -1)
        return FALSE;

    gboolean done = TRUE;
    for (guint i = 0; done && i < targets->len; i++)
        done = fp_target_check(targets->pdata[i], error);
    if (done) {
        gimp_image_undo_group_start(IMAGE(image));
        done = commit_targets(targets, request, style, error);
        if (done && channel != -1)
            fp_insert_channel_quietly(image, channel);
        gimp_image_undo_group_end(IMAGE(image));
    }
    if (!done && channel != -1 && gimp_image_is_valid(IMAGE(image)))
        gimp_item_delete(ITEM(channel));
    return done;
}

gboolean fp_apply(const gint32 *drawables, int n_drawables, const FpRequest *request,
                  FpProgressFunc report, gpointer data, GError **error)
{
    g_autoptr(GPtrArray) targets = g_ptr_array_new_with_free_func((GDestroyNotify)fp_target_free);
    const char *style = request->style
                            ? request->style
                            : _(request->recipe.steps[request->recipe.n_steps - 1].filter->label);
    Progress progress = {.report = report ? report : show_progress, .data = data};

    if (!find_targets(targets, drawables, n_drawables, request, error))
        return FALSE;
    if (targets->len == 0)
        return TRUE;

    if (!report) {
        g_autoptr(GRecMutexLocker) lock = fp_session_lock();
        gimp_progress_init(style);
    }
    for (guint i = 0; i < targets->len; i++)
        progress.total += count_pixels(targets->pdata[i]);
    for (guint i = 0; i < targets->len; i++) {
        progress.current = count_pixels(targets->pdata[i]);
        if (!render(targets->pdata[i], request, drawables[0], &progress, error))
            return FALSE;
        progress.done += progress.current;
    }
    return commit(targets, request, drawables[0], style, error);
}
