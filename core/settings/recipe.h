/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Recipes: chains of settings, and the text that they are read from. flowpaint.h has the rest. */
#pragma once

#include "settings/settings.h"

#define FP_MAX_CHAIN 16

struct FpRecipe {
    int n_steps;
    FpSettings steps[FP_MAX_CHAIN];
};

/* A recipe of one filter. */
FpRecipe *fp_recipe_new(const FpSettings *settings);
gboolean fp_recipe_equal(const FpRecipe *a, const FpRecipe *b);

/* Applies `name=value` pairs: first `preset=`, wherever it stands, then the rest. On failure
 * `settings` is unchanged. `look=` stands for its preset, and must be one of this filter. */
gboolean fp_settings_apply_text(FpSettings *settings, const char *pairs, GError **error);
