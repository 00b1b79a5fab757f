/* SPDX-License-Identifier: GPL-3.0-or-later */
/* adapter.h and effect.h for GIMP 2.10, which has no layer effects. */
#include "adapter.h"

#include "effect.h"

/* Takes `ids`. */
static GArray *list_of(gint32 *ids, int count)
{
    GArray *list = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof *ids), ids, count);

    g_free(ids);
    return list;
}

GArray *fp_list_layers(gint32 image)
{
    int count = 0;
    gint32 *ids = gimp_image_get_layers(image, &count);
    return list_of(ids, count);
}

GArray *fp_list_channels(gint32 image)
{
    int count = 0;
    gint32 *ids = gimp_image_get_channels(image, &count);
    return list_of(ids, count);
}

GArray *fp_list_children(gint32 group)
{
    int count = 0;
    gint32 *ids = gimp_item_get_children(group, &count);
    return list_of(ids, count);
}

gint32 fp_copy_layer_aside(gint32 layer, G_GNUC_UNUSED gint32 *own_image)
{
    return gimp_layer_copy(layer);
}

void fp_insert_channel_quietly(gint32 image, gint32 channel)
{
    gint32 layer = gimp_image_get_active_layer(image), other = gimp_image_get_active_channel(image);

    gimp_image_insert_channel(image, channel, -1, 0);
    if (layer != -1)
        gimp_image_set_active_layer(image, layer);
    else if (other != -1)
        gimp_image_set_active_channel(image, other);
}

gboolean fp_call_succeeded(void)
{
    return gimp_get_pdb_status() == GIMP_PDB_SUCCESS;
}

const char *fp_call_error(void)
{
    return gimp_get_pdb_error();
}

void fp_keep_data(const char *key, const void *data, gsize size)
{
    gimp_set_data(key, data, size);
}

GBytes *fp_kept_data(const char *key)
{
    int size = gimp_get_data_size(key);
    if (size <= 0)
        return NULL;

    void *data = g_malloc0(size);
    gimp_get_data(key, data);
    return g_bytes_new_take(data, size);
}

gboolean fp_profiles_are_alike(GimpColorProfile *image, GimpColorProfile *monitor)
{
    return gimp_color_transform_can_gegl_copy(image, monitor);
}

const FpEffects *const fp_effects = NULL;
