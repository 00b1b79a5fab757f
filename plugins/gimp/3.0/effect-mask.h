/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The selection that an effect was made under. The session's lock must be held. */
#pragma once

#include "snapshot.h"

/* Takes a snapshot of the image's selection, and fills it with the mask of the layer's effect that
 * has `place` others above it. `masked` says whether that leaves any of the layer out. Whatever
 * comes of it, clear the snapshot. */
gboolean fp_effect_mask_take(FpSnapshot *mask, gint32 layer, int place, gboolean *masked);

/* Merges all effects of a snapshot's layer, which keeps its size and place. */
void fp_merge_effects(gint32 layer);
