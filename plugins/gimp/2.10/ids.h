/* SPDX-License-Identifier: GPL-3.0-or-later */
/* libgimp 2.10 takes and gives IDs as they are. See adapter.h. */
#pragma once

#include <libgimp/gimp.h>

#define ITEM(id) (id)
#define DRAWABLE(id) (id)
#define LAYER(id) (id)
#define CHANNEL(id) (id)
#define MASK(id) (id)
#define IMAGE(id) (id)
#define ID_OF(item) (item)
#define IMAGE_ID_OF(image) (image)

#define gimp_drawable_get_width gimp_drawable_width
#define gimp_drawable_get_height gimp_drawable_height
#define gimp_drawable_get_offsets gimp_drawable_offsets

/* What Script-Fu wants before an argument, and how it passes the variable `drawable`. */
#define FP_SCRIPT_KEY(name) " "
#define FP_SCRIPT_DRAWABLE " drawable"
