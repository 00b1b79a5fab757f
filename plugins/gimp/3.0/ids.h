/* SPDX-License-Identifier: GPL-3.0-or-later */
/* libgimp 3 takes and gives objects, which it owns. See adapter.h.
 *
 * A stale ID may give NULL. GIMP answers a call with that by an error, as 2.10 does. */
#pragma once

#include <libgimp/gimp.h>

#define ITEM(id) gimp_item_get_by_id(id)
#define DRAWABLE(id) ((GimpDrawable *)ITEM(id))
#define LAYER(id) ((GimpLayer *)ITEM(id))
#define CHANNEL(id) ((GimpChannel *)ITEM(id))
#define MASK(id) ((GimpLayerMask *)ITEM(id))
#define IMAGE(id) gimp_image_get_by_id(id)
#define ID_OF(item) gimp_item_get_id((GimpItem *)(item))
#define IMAGE_ID_OF(image) gimp_image_get_id(image)

/* What Script-Fu wants before an argument, and how it passes the variable `drawable`. */
#define FP_SCRIPT_KEY(name) " #:" name " "
#define FP_SCRIPT_DRAWABLE " #:drawables (vector drawable)"
