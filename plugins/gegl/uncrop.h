/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lets an operation in GIMP see the whole layer. */
#pragma once

#include <gegl.h>

/* Under a selection GIMP shifts a filter's input and crops it to the selection's bounds. That would
 * move the automatic scale, the borders and every pattern. Its own dialogs can turn the crop off,
 * but libgimp cannot. So this bypasses the crop, or restores it. The shift does no harm.
 *
 * It does nothing unless `node` follows a gegl:translate and a gegl:crop within one graph. */
void fp_set_uncropped(GeglNode *node, gboolean uncropped);
