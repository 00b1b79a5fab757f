/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A private copy of a drawable, to read tiles from. */
#include "snapshot.h"

#include "adapter.h"

gboolean fp_snapshot_take(FpSnapshot *snapshot, gint32 drawable)
{
    *snapshot = (FpSnapshot){.id = -1, .owner = -1, .image = -1, .own_image = -1};
    if (!gimp_item_is_valid(ITEM(drawable)))
        return FALSE;

    snapshot->image = fp_image_of(drawable);
    if (gimp_item_is_layer_mask(ITEM(drawable))) {
        gint32 layer = ID_OF(gimp_layer_from_mask(MASK(drawable)));
        snapshot->owner = fp_copy_layer_aside(layer, &snapshot->own_image);
        snapshot->id = ID_OF(gimp_layer_get_mask(LAYER(snapshot->owner)));
    } else if (gimp_item_is_layer(ITEM(drawable))) {
        snapshot->id = snapshot->owner = fp_copy_layer_aside(drawable, &snapshot->own_image);
    } else if (gimp_item_is_channel(ITEM(drawable))) {
        snapshot->id = snapshot->owner = ID_OF(gimp_channel_copy(CHANNEL(drawable)));
    }
    return snapshot->id != -1;
}

void fp_snapshot_clear(FpSnapshot *snapshot)
{
    if (snapshot->own_image != -1) {
        gimp_image_remove_layer(IMAGE(snapshot->own_image), LAYER(snapshot->owner));
        gimp_image_delete(IMAGE(snapshot->own_image));
    } else if (snapshot->owner != -1 && gimp_image_is_valid(IMAGE(snapshot->image))) {
        /* Once the image is closed, GIMP would use freed memory for this. */
        gimp_item_delete(ITEM(snapshot->owner));
    }
}
