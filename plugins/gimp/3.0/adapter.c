/* SPDX-License-Identifier: GPL-3.0-or-later */
/* adapter.h for GIMP 3. */
#include "adapter.h"

/* Takes `items`, an array that ends with NULL. */
static GArray *list_of(gpointer items)
{
    GArray *list = g_array_new(FALSE, FALSE, sizeof(gint32));

    for (GimpItem **item = items; item && *item; item++)
        g_array_append_vals(list, &(gint32){ID_OF(*item)}, 1);
    g_free(items);
    return list;
}

GArray *fp_list_layers(gint32 image)
{
    return list_of(gimp_image_get_layers(IMAGE(image)));
}

GArray *fp_list_channels(gint32 image)
{
    return list_of(gimp_image_get_channels(IMAGE(image)));
}

GArray *fp_list_children(gint32 group)
{
    return list_of(gimp_item_get_children(ITEM(group)));
}

/* An empty image of the same kind, into which a layer is copied without any conversion. */
static GimpImage *new_image_like(GimpImage *image)
{
    GimpImage *twin = gimp_image_new_with_precision(
        gimp_image_get_width(image), gimp_image_get_height(image),
        gimp_image_get_base_type(image) == GIMP_GRAY ? GIMP_GRAY : GIMP_RGB,
        gimp_image_get_precision(image));
    g_autoptr(GimpColorProfile) profile = gimp_image_get_color_profile(image);

    gimp_image_undo_disable(twin);
    if (profile)
        gimp_image_set_color_profile(twin, profile);
    return twin;
}

/* A layer and its effects hold each other, until it is removed from an image. So a copy that may
 * have effects gets an image of its own, where they can be worked on too. */
gint32 fp_copy_layer_aside(gint32 layer, gint32 *own_image)
{
    g_autofree GimpDrawableFilter **effects = gimp_drawable_get_filters(DRAWABLE(layer));

    if (!effects)
        return -1;
    if (!effects[0] && !gimp_item_is_group(ITEM(layer)))
        return ID_OF(gimp_layer_copy(LAYER(layer)));

    GimpImage *twin = new_image_like(gimp_item_get_image(ITEM(layer)));
    GimpLayer *copy = gimp_layer_new_from_drawable(DRAWABLE(layer), twin);
    *own_image = IMAGE_ID_OF(twin);
    return copy && gimp_image_insert_layer(twin, copy, NULL, 0) ? ID_OF(copy) : -1;
}

void fp_insert_channel_quietly(gint32 image, gint32 channel)
{
    g_autofree GimpLayer **layers = gimp_image_get_selected_layers(IMAGE(image));
    g_autofree GimpChannel **others = gimp_image_get_selected_channels(IMAGE(image));

    gimp_image_insert_channel(IMAGE(image), CHANNEL(channel), NULL, 0);
    if (layers && *layers)
        gimp_image_set_selected_layers(IMAGE(image), (const GimpLayer **)layers);
    else if (others && *others)
        gimp_image_set_selected_channels(IMAGE(image), (const GimpChannel **)others);
}

gboolean fp_call_succeeded(void)
{
    return gimp_pdb_get_last_status(gimp_get_pdb()) == GIMP_PDB_SUCCESS;
}

const char *fp_call_error(void)
{
    return gimp_pdb_get_last_error(gimp_get_pdb());
}

void fp_keep_data(const char *key, const void *data, gsize size)
{
    GimpParasite *parasite = gimp_parasite_new(key, 0, size, data);

    gimp_attach_parasite(parasite);
    gimp_parasite_free(parasite);
}

GBytes *fp_kept_data(const char *key)
{
    GimpParasite *parasite = gimp_get_parasite(key);
    if (!parasite)
        return NULL;

    guint32 size = 0;
    const void *data = gimp_parasite_get_data(parasite, &size);
    GBytes *bytes = g_bytes_new(data, size);
    gimp_parasite_free(parasite);
    return bytes;
}

gboolean fp_profiles_are_alike(GimpColorProfile *image, GimpColorProfile *monitor)
{
    return gimp_color_profile_is_equal(image, monitor);
}
