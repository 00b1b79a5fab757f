/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A private copy of a drawable, to read tiles from. The session's lock must be held.
 *
 * GIMP kills a plug-in that asks for a tile of a layer which has been deleted, and the user can
 * delete one between any check and the request. A copy is out of the user's reach, and costs
 * little: it shares the original's tiles. */
#pragma once

#include <glib.h>

typedef struct {
    gint32 id;
    gint32 owner;     /* the copy itself, or the layer whose mask it is */
    gint32 image;     /* of the original */
    gint32 own_image; /* or -1 */
} FpSnapshot;

/* Fails if there is no such drawable. Either way, clear it afterwards. */
gboolean fp_snapshot_take(FpSnapshot *snapshot, gint32 drawable);
void fp_snapshot_clear(FpSnapshot *snapshot);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FpSnapshot, fp_snapshot_clear)
