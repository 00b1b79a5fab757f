/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Filters a page straight into the samples and the colour that its output's format can hold. */
#pragma once

#include "formats/format.h"
#include "maps.h"

typedef struct {
    const FpRecipe *recipe;
    FpMaps *maps;
    FpFormat format;
    FpProgressFunc progress;
    gpointer data;
} FpFiltering;

/* The page gets a raster of its own, upright. Its `color.profile` is then the one to embed. */
gboolean fp_filter_page(FpPage *page, const FpFiltering *filtering, GError **error);
