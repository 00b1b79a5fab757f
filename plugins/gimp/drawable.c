/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A layer, mask or channel as a source of pixels for core. */
#include "drawable.h"

#include <glib/gi18n-lib.h>

#include "adapter.h"
#include "effect.h"
#include "session.h"
#include "ui/request.h"

static gboolean is_drawable(gint32 id)
{
    return gimp_item_is_valid(ITEM(id)) && gimp_item_is_drawable(ITEM(id));
}

static gboolean fail_deleted(GError **error)
{
    g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT,
                        _("A layer was deleted while the filter was running."));
    return FALSE;
}

typedef enum { OWN_PIXELS, UNDER_NEW_EFFECT, UNDER_OWN_EFFECT } Stage;

/* Opens `id` in the coordinates of `target`. */
static FpDrawable *open_over(gint32 id, gint32 target, Stage stage, GError **error)
{
    g_autoptr(FpDrawable) drawable = g_new0(FpDrawable, 1);
    int x = 0, y = 0, target_x = 0, target_y = 0;

    if (!fp_snapshot_take(&drawable->snapshot, id) ||
        !gimp_drawable_get_offsets(DRAWABLE(id), &x, &y) ||
        !gimp_drawable_get_offsets(DRAWABLE(target), &target_x, &target_y)) {
        fail_deleted(error);
        return NULL;
    }

    gint32 copy = drawable->snapshot.id;
    drawable->original_format = gimp_drawable_get_format(DRAWABLE(id));
    if (fp_effects && stage != OWN_PIXELS)
        fp_effects->merge_beneath(copy, stage == UNDER_OWN_EFFECT);
    drawable->id = id;
    drawable->buffer = gimp_drawable_get_buffer(DRAWABLE(copy));
    drawable->extent = (FpRect){x - target_x, y - target_y, gegl_buffer_get_width(drawable->buffer),
                                gegl_buffer_get_height(drawable->buffer)};
    /* In 8 bits, GIMP copies a selection's numbers into a channel that it says has a curve. */
    const gboolean is_channel = gimp_item_is_channel(ITEM(copy));
    if (is_channel && drawable->original_format)
        gegl_buffer_set_format(drawable->buffer, drawable->original_format);
    drawable->has_alpha = gimp_drawable_has_alpha(DRAWABLE(copy));
    drawable->pixels = fp_pixel_format_of(is_channel ? id : copy);
    return g_steal_pointer(&drawable);
}

gboolean fp_drawable_check(gint32 id, GError **error)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();

    if (!is_drawable(id)) {
        g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT,
                            _("There is no layer or channel to work on."));
        return FALSE;
    }
    if (gimp_drawable_is_indexed(DRAWABLE(id))) {
        g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT,
                            _("An indexed image cannot be filtered. Convert it with "
                              "Image > Mode > RGB first."));
        return FALSE;
    }
    if (gimp_item_is_group(ITEM(id))) {
        g_autofree char *name = gimp_item_get_name(ITEM(id));
        g_set_error(error, FP_ERROR, FP_ERROR_INPUT,
                    _("“%s” is a layer group. Choose a layer in it, or merge it first."), name);
        return FALSE;
    }
    return TRUE;
}

FpDrawable *fp_drawable_open(gint32 id, GError **error)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    return fp_drawable_check(id, error) ? open_over(id, id, OWN_PIXELS, error) : NULL;
}

FpDrawable *fp_drawable_open_under_effect(gint32 id, gboolean replacing, GError **error)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    Stage stage = replacing ? UNDER_OWN_EFFECT : UNDER_NEW_EFFECT;

    return fp_drawable_check(id, error) ? open_over(id, id, stage, error) : NULL;
}

FpDrawable *fp_drawable_open_map(gint32 id, FpMap map, gint32 target, GError **error)
{
    static const char *const missing[] = {
        [FP_MAP_DETAIL] = N_("The detail map does not exist, or has been deleted."),
        [FP_MAP_FLOW] = N_("The flow guide does not exist, or has been deleted."),
        [FP_MAP_TEXTURE] = N_("The texture does not exist, or has been deleted."),
    };
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();

    if (id == FP_SELECTION_MAP && is_drawable(target))
        id = ID_OF(gimp_image_get_selection(IMAGE(fp_image_of(target))));
    if (!is_drawable(id)) {
        g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT, _(missing[map]));
        return NULL;
    }
    return open_over(id, target, OWN_PIXELS, error);
}

FpDrawable *fp_drawable_open_selection(gint32 target)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    gint32 image = fp_image_of(target);

    if (gimp_selection_is_empty(IMAGE(image)))
        return NULL;
    return open_over(ID_OF(gimp_image_get_selection(IMAGE(image))), target, OWN_PIXELS, NULL);
}

void fp_drawable_free(FpDrawable *drawable)
{
    if (!drawable)
        return;
    g_clear_pointer(&drawable->ahead, fp_read_ahead_free);

    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    g_clear_object(&drawable->buffer);
    fp_snapshot_clear(&drawable->snapshot);
    g_free(drawable);
}

static gboolean fetch(const FpDrawable *drawable, const GeglRectangle *rect, guchar *stored,
                      GError **error)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();

    if (!gimp_item_is_valid(ITEM(drawable->id)))
        return fail_deleted(error);
    gegl_buffer_get(drawable->buffer, rect, 1, drawable->pixels.stored, stored, GEGL_AUTO_ROWSTRIDE,
                    GEGL_ABYSS_NONE);
    if (drawable->ahead)
        fp_read_ahead_after(drawable->ahead, rect);
    return TRUE;
}

gboolean fp_drawable_read(const FpRect *rect, float *rgba, gsize stride, gpointer data,
                          GError **error)
{
    const FpDrawable *drawable = data;
    GeglRectangle own = {rect->x - drawable->extent.x, rect->y - drawable->extent.y, rect->width,
                         rect->height};
    gsize row_bytes = (gsize)rect->width * drawable->pixels.bytes;
    g_autofree guchar *stored = g_malloc_n(rect->height, row_bytes);

    if (!fetch(drawable, &own, stored, error))
        return FALSE;
    for (gsize y = 0; y < (gsize)rect->height; y++)
        fp_pixels_decode(&drawable->pixels, stored + y * row_bytes, rgba + y * stride, rect->width);
    return TRUE;
}

void fp_drawable_read_ahead(FpDrawable *drawable)
{
    drawable->ahead = fp_read_ahead_new(drawable->buffer);
}

FpRenderer *fp_drawable_new_renderer(FpDrawable *drawable)
{
    FpRenderer *renderer =
        fp_renderer_new(&drawable->extent, drawable->has_alpha, fp_drawable_read, drawable);

    fp_renderer_set_threads(renderer, fp_session_threads());
    return renderer;
}
