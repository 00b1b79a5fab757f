/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What differs between GIMP 2.10 and GIMP 3. Each version's folder supplies it.
 *
 * The shared code holds items and images by their IDs, -1 for none, and calls libgimp by the names
 * it has in version 3. ids.h turns an ID into what libgimp takes, and its answer back:
 *
 *     gint32 parent = ID_OF(gimp_item_get_parent(ITEM(id)));
 *
 * All that is declared here calls libgimp, so the session's lock must be held. */
#pragma once

#include "ids.h"

static inline gint32 fp_image_of(gint32 item)
{
    return IMAGE_ID_OF(gimp_item_get_image(ITEM(item)));
}

/* These give arrays of IDs, from the top down. */
GArray *fp_list_layers(gint32 image);
GArray *fp_list_channels(gint32 image);
GArray *fp_list_children(gint32 group);

/* A copy of a layer that the user cannot reach, or -1. It is outside any image's stack, unless
 * `own_image` is set to a new image that holds nothing else. */
gint32 fp_copy_layer_aside(gint32 layer, gint32 *own_image);

/* Puts it first among the channels, and leaves the user working on the same layers or channels. */
void fp_insert_channel_quietly(gint32 image, gint32 channel);

/* Whether the last call of GIMP succeeded, and what GIMP said if not. */
gboolean fp_call_succeeded(void);
const char *fp_call_error(void);

/* Data that GIMP keeps until it quits. NULL if there is none under that key. */
void fp_keep_data(const char *key, const void *data, gsize size);
GBytes *fp_kept_data(const char *key);

/* Whether the first profile's values can go to a monitor with the second as they are. */
gboolean fp_profiles_are_alike(GimpColorProfile *image, GimpColorProfile *monitor);
