/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One drawable that is to be changed: whether it may be, and how its result enters the image. */
#include "target.h"

#include <glib/gi18n-lib.h>

#include "adapter.h"
#include "effect.h"
#include "session.h"

/* A mask is locked with its layer, and a layer with any group it is in. */
static gboolean check_unlocked(gint32 id, gboolean new_layer, GError **error)
{
    gint32 item = gimp_item_is_layer_mask(ITEM(id)) ? ID_OF(gimp_layer_from_mask(MASK(id))) : id;

    for (item = new_layer ? ID_OF(gimp_item_get_parent(ITEM(item))) : item; item != -1;
         item = ID_OF(gimp_item_get_parent(ITEM(item)))) {
        if (gimp_item_get_lock_content(ITEM(item))) {
            g_autofree char *name = gimp_item_get_name(ITEM(item));
            g_set_error(error, FP_ERROR, FP_ERROR_INPUT, _("The pixels of “%s” are locked."), name);
            return FALSE;
        }
    }
    return TRUE;
}

static gboolean get_area(const FpTarget *target, FpRect *area, GError **error)
{
    *area = (FpRect){0, 0, target->width, target->height};
    if (!target->confined || gimp_drawable_mask_intersect(DRAWABLE(target->id), &area->x, &area->y,
                                                          &area->width, &area->height))
        return TRUE;
    *area = (FpRect){0};
    return fp_call_succeeded() || fp_session_fail(error);
}

/* Repeat may ask for an effect on what cannot keep one. */
static gboolean can_keep_effect(gint32 id)
{
    g_autofree char *obstacle = fp_effects ? fp_effects->find_obstacle(id) : NULL;
    return fp_effects && !obstacle;
}

FpTarget *fp_target_new(gint32 id, const FpRequest *request, GError **error)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    if (!fp_drawable_check(id, error))
        return NULL;

    const gboolean replace_effect = fp_effects && request->replace_effect;
    FpTarget target = {
        .id = id,
        .image = fp_image_of(id),
        .new_layer = request->new_layer && !replace_effect,
        .as_effect = request->as_effect && can_keep_effect(id),
        .replace_effect = replace_effect,
        .confined = fp_request_is_confined(request),
        .holder = id,
        .width = gimp_drawable_get_width(DRAWABLE(id)),
        .height = gimp_drawable_get_height(DRAWABLE(id)),
        .stored = gimp_drawable_get_format(DRAWABLE(id)),
    };
    if (!get_area(&target, &target.area, error))
        return NULL;
    if (target.new_layer && !gimp_item_is_layer(ITEM(id))) {
        g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT,
                            _("A mask or a channel cannot be filtered into a new layer."));
        return NULL;
    }
    if (!check_unlocked(id, target.new_layer, error))
        return NULL;
    if (target.new_layer)
        target.holder = ID_OF(gimp_layer_copy(LAYER(id)));

    FpTarget *kept = g_new(FpTarget, 1);
    *kept = target;
    return kept;
}

gboolean fp_target_add_alpha(FpTarget *target, GError **error)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();

    if (!gimp_item_is_layer(ITEM(target->id))) {
        g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT,
                            _("These settings leave parts transparent, which a mask or a channel "
                              "cannot be."));
        return FALSE;
    }
    if (!target->new_layer && gimp_layer_get_lock_alpha(LAYER(target->id))) {
        g_autofree char *name = gimp_item_get_name(ITEM(target->id));
        g_set_error(
            error, FP_ERROR, FP_ERROR_INPUT,
            _("These settings leave parts transparent, but the alpha channel of “%s” is locked."),
            name);
        return FALSE;
    }
    if (gimp_drawable_has_alpha(DRAWABLE(target->holder)))
        return TRUE;
    target->needs_alpha = !target->new_layer;
    if (target->needs_alpha && target->as_effect)
        return TRUE;
    if (target->needs_alpha)
        target->holder = ID_OF(gimp_layer_copy(LAYER(target->id)));
    return gimp_layer_add_alpha(LAYER(target->holder)) || fp_session_fail(error);
}

gboolean fp_target_check(const FpTarget *target, GError **error)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    gint32 id = target->id;
    FpRect area;

    if (gimp_item_is_valid(ITEM(id)) && get_area(target, &area, NULL) &&
        memcmp(&area, &target->area, sizeof area) == 0 &&
        gimp_drawable_get_width(DRAWABLE(id)) == target->width &&
        gimp_drawable_get_height(DRAWABLE(id)) == target->height &&
        gimp_drawable_get_format(DRAWABLE(id)) == target->stored)
        return check_unlocked(id, target->new_layer, error);

    g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT,
                        _("The layer or the selection changed while the filter was running."));
    return FALSE;
}

void fp_target_free(FpTarget *target)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();

    /* Once the image is closed, GIMP would use freed memory for a copy. */
    if (gimp_image_is_valid(IMAGE(target->image)) && gimp_item_is_valid(ITEM(target->holder))) {
        gimp_drawable_free_shadow(DRAWABLE(target->holder));
        if (target->holder != target->id)
            gimp_item_delete(ITEM(target->holder));
    }
    g_free(target);
}

static gboolean insert_copy(FpTarget *target, const char *style)
{
    gint32 parent = ID_OF(gimp_item_get_parent(ITEM(target->id)));
    g_autofree char *original = gimp_item_get_name(ITEM(target->id));
    g_autofree char *name = g_strdup_printf("%s (%s)", original, style);

    gimp_item_set_name(ITEM(target->holder), name);
    gimp_item_set_lock_content(ITEM(target->holder), FALSE);
    gimp_layer_set_lock_alpha(LAYER(target->holder), FALSE);
    if (!gimp_image_insert_layer(
            IMAGE(target->image), LAYER(target->holder), LAYER(parent),
            gimp_image_get_item_position(IMAGE(target->image), ITEM(target->id))))
        return FALSE;
    target->id = target->holder;
    return TRUE;
}

static void take_over_result(const FpTarget *target)
{
    const FpRect *area = &target->area;
    GeglRectangle rect = {area->x, area->y, area->width, area->height};
    g_autoptr(GeglBuffer) from = gimp_drawable_get_shadow_buffer(DRAWABLE(target->holder));
    g_autoptr(GeglBuffer) to = gimp_drawable_get_shadow_buffer(DRAWABLE(target->id));

    gegl_buffer_copy(from, &rect, GEGL_ABYSS_NONE, to, &rect);
    gegl_buffer_flush(to);
}

static gboolean merge_result(gpointer data, GError **error)
{
    const FpTarget *target = data;
    const FpRect *area = &target->area;

    if (target->holder != target->id)
        take_over_result(target);
    if (!gimp_drawable_merge_shadow(DRAWABLE(target->id), TRUE))
        return fp_session_fail(error);
    gimp_drawable_update(DRAWABLE(target->id), area->x, area->y, area->width, area->height);
    return TRUE;
}

gboolean fp_target_commit(FpTarget *target, const FpRecipe *recipe, const char *style,
                          GError **error)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();

    if ((target->new_layer && !insert_copy(target, style)) ||
        (target->needs_alpha && !gimp_layer_add_alpha(LAYER(target->id))))
        return fp_session_fail(error);
    if (target->as_effect)
        return (target->replace_effect ? fp_effects->edit : fp_effects->add)(target->id, recipe,
                                                                             style, error);
    return target->replace_effect ? fp_effects->replace(target->id, merge_result, target, error)
                                  : merge_result(target, error);
}
