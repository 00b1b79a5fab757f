/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A button that shows what an offer makes of the user's picture, and a box of such buttons. */
#pragma once

#include "studio.h"

#define FP_TYPE_TILE (fp_tile_get_type())
G_DECLARE_FINAL_TYPE(FpTile, fp_tile, FP, TILE, GtkToggleButton)

typedef enum {
    FP_TILE_FILTER, /* small, with its name beside it; stands for the filter as it was last seen */
    FP_TILE_PRESET, /* with its name below */
    FP_TILE_LOOK,   /* larger, with a star for favorites */
} FpTileKind;

/* A click chooses the offer. Only fp_tile_set_marked() changes which tiles look pressed. */
GtkWidget *fp_tile_new(const FpStudio *studio, FpTileKind kind, const FpOffer *offer);
const FpOffer *fp_tile_get_offer(FpTile *tile);
void fp_tile_set_marked(FpTile *tile, gboolean marked);
/* Scrolls it into view. */
void fp_tile_reveal(FpTile *tile);

/* Makes a container of tiles one stop for the Tab key; arrow keys move within it. Returns it. */
GtkWidget *fp_tile_box(GtkWidget *container);
