/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The selection that an effect was made under.
 *
 * libgimp does not give an effect's mask, but a copy of the layer has it too. There the effect is
 * made to erase an opaque layer, and what it has erased is the mask. */
#include "effect-mask.h"

#include "adapter.h"

/* Any recipe that is quick and leaves an opaque picture opaque. */
#define QUICK_RECIPE "kuwahara scale=32 radius=1 shape=classic"

/* An effect such as a drop shadow makes the layer grow as it is merged. */
void fp_merge_effects(gint32 layer)
{
    GimpDrawable *drawable = DRAWABLE(layer);
    int width = gimp_drawable_get_width(drawable), height = gimp_drawable_get_height(drawable);
    int x = 0, y = 0, new_x = 0, new_y = 0;

    gimp_item_set_lock_content(ITEM(layer), FALSE);
    gimp_item_set_lock_position(ITEM(layer), FALSE);
    gimp_drawable_get_offsets(drawable, &x, &y);
    gimp_drawable_merge_filters(drawable);
    gimp_drawable_get_offsets(drawable, &new_x, &new_y);
    gimp_layer_resize(LAYER(layer), width, height, new_x - x, new_y - y);
}

static void erase_by_effect(const FpSnapshot *copy, int place)
{
    GimpDrawable *layer = DRAWABLE(copy->id);
    g_autofree GimpDrawableFilter **effects = gimp_drawable_get_filters(layer);

    for (int i = 0; effects && effects[i]; i++) {
        if (i != place) {
            gimp_drawable_filter_delete(effects[i]);
            continue;
        }
        g_object_set(gimp_drawable_filter_get_config(effects[i]), "recipe", QUICK_RECIPE, NULL);
        gimp_drawable_filter_set_blend_mode(effects[i], GIMP_LAYER_MODE_ERASE);
        gimp_drawable_filter_update(effects[i]);
        gimp_drawable_filter_set_visible(effects[i], TRUE);
    }
    gimp_item_set_lock_content(ITEM(copy->id), FALSE);
    gimp_layer_set_lock_alpha(LAYER(copy->id), FALSE);
    gimp_layer_add_alpha(LAYER(copy->id));
    gimp_drawable_fill(layer, GIMP_FILL_WHITE);
    /* An 8-bit selection can be on the sRGB curve, whose first steps 8-bit alpha cannot hold. */
    if (gimp_drawable_get_bpp(layer) <= 4)
        gimp_image_convert_precision(IMAGE(copy->own_image), GIMP_PRECISION_U16_NON_LINEAR);
    fp_merge_effects(copy->id);
}

/* Writes the channel as if its format were `as`. Returns whether anything was left unerased. */
static gboolean copy_erased(gint32 layer, gint32 channel, const Babl *as)
{
    g_autoptr(GeglBuffer) mask = gimp_drawable_get_buffer(DRAWABLE(channel));
    g_autoptr(GeglBuffer) pixels = gimp_drawable_get_buffer(DRAWABLE(layer));
    const Babl *stored = gegl_buffer_get_format(pixels);
    const Babl *format = babl_format_with_space(
        gimp_drawable_is_gray(DRAWABLE(layer)) ? "Y'A float" : "R'G'B'A float", stored);
    const int channels = babl_format_get_n_components(format);
    const int rows = (int)gimp_tile_height();
    GeglRectangle place = *gegl_buffer_get_extent(pixels), area;
    gboolean partial = FALSE;

    gegl_buffer_set_format(mask, as);
    gimp_drawable_get_offsets(DRAWABLE(layer), &place.x, &place.y);
    gegl_rectangle_intersect(&area, &place, gegl_buffer_get_extent(mask));
    g_autofree float *values = g_new(float, (gsize)channels *area.width *rows);

    for (int top = 0; top < area.height; top += rows) {
        GeglRectangle strip = {area.x, area.y + top, area.width, MIN(rows, area.height - top)};
        GeglRectangle own = {strip.x - place.x, strip.y - place.y, strip.width, strip.height};

        gegl_buffer_get(pixels, &own, 1, format, values, GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);
        for (gsize i = 0; i < (gsize)strip.width * strip.height; i++) {
            float alpha = values[channels * (i + 1) - 1];
            partial |= alpha > 0;
            values[i] = 1 - alpha;
        }
        gegl_buffer_set(mask, &strip, 0, babl_format("Y float"), values, GEGL_AUTO_ROWSTRIDE);
    }
    gegl_buffer_flush(mask);
    return partial;
}

gboolean fp_effect_mask_take(FpSnapshot *mask, gint32 layer, int place, gboolean *masked)
{
    const gint32 selection = ID_OF(gimp_image_get_selection(IMAGE(fp_image_of(layer))));
    g_auto(FpSnapshot) copy;
    const gboolean copied = fp_snapshot_take(&copy, layer);

    if (!fp_snapshot_take(mask, selection) || !copied || copy.own_image == -1)
        return FALSE;
    erase_by_effect(&copy, place);

    /* The copy's own selection is empty. */
    gimp_channel_combine_masks(CHANNEL(mask->id),
                               GIMP_CHANNEL(gimp_image_get_selection(IMAGE(copy.own_image))),
                               GIMP_CHANNEL_OP_REPLACE, 0, 0);
    *masked = copy_erased(copy.id, mask->id, gimp_drawable_get_format(DRAWABLE(selection)));
    return TRUE;
}
