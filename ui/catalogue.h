/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the gallery offers: every look, the user's own presets, and which of them are favorites. */
#pragma once

#include "settings/looks.h"

/* Settings under a name. Copy it by assignment. */
typedef struct {
    FpSettings settings;
    const char *label;  /* as it is shown; it is never freed */
    const FpLook *look; /* if it is one */
    gboolean own;       /* a preset of the user's, whose name is the label */
} FpOffer;

typedef struct {
    GArray *offers; /* of FpOffer: the looks in their order, then the user's presets by name */
    GPtrArray *favorites;
} FpCatalogue;

FpOffer fp_offer_of_look(const FpLook *look);
FpOffer fp_offer_of_own(const char *name, const FpSettings *settings);
/* Whether both have the same name, whatever their settings. */
gboolean fp_offer_is(const FpOffer *a, const FpOffer *b);
/* Whether choosing it would leave `settings` as they are. */
gboolean fp_offer_is_in_use(const FpOffer *offer, const FpSettings *settings);
/* Whether every word of `search` starts a word of its name, description, family or filter. */
gboolean fp_offer_matches(const FpOffer *offer, const char *search);

/* Reads the user's files again. On failure it still holds all that could be read. */
gboolean fp_catalogue_load(FpCatalogue *catalogue, GError **error);
void fp_catalogue_clear(FpCatalogue *catalogue);
/* The one with the name of `offer`, or NULL. */
const FpOffer *fp_catalogue_find(const FpCatalogue *catalogue, const FpOffer *offer);
/* The one that gives these settings, or else a look that differs only in the settings that it shows
 * first. Failing that, the result has no label. */
FpOffer fp_catalogue_recognize(const FpCatalogue *catalogue, const FpSettings *settings);

gboolean fp_catalogue_is_favorite(const FpCatalogue *catalogue, const FpOffer *offer);
/* Changes the file; load the catalogue to see it. */
gboolean fp_favorite_set(const FpOffer *offer, gboolean favorite, GError **error);

/* The look of the same filter that differs in the fewest settings, or NULL if it has none. */
const FpLook *fp_look_nearest(const FpSettings *settings);
/* Fills `rows` with the indexes of the look's controls, and returns how many there are. */
int fp_look_get_controls(const FpLook *look, int rows[FP_MAX_PARAMS]);
