/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The values of one filter's settings, and chains of them. */
#pragma once

#include "flowpaint.h"
#include "settings/table.h"

#define FP_MAX_CHAIN 16
#define FP_MAX_RECIPE_BYTES 65536
/* In a recipe, what stands before the name of a user's own preset. */
#define FP_USER_PRESET_PREFIX "my:"

/* One value a row of the filter's table, always within its range. Copy it by assignment. */
typedef struct {
    const FpFilter *filter;
    double values[FP_MAX_PARAMS];
} FpSettings;

struct FpRecipe {
    int n_steps;
    FpSettings steps[FP_MAX_CHAIN];
};

/* These return NULL, or -1, for an unknown name. */
const FpFilter *fp_filter_find(const char *name, GError **error);
int fp_filter_find_param(const FpFilter *filter, const char *name, GError **error);
const FpPreset *fp_filter_find_preset(const FpFilter *filter, const char *name, GError **error);

/* The row of `amount`, which every filter has. */
int fp_filter_amount_index(const FpFilter *filter);

/* The values that a row of any type can hold, and those that its slider should offer. */
void fp_param_range(const FpParam *param, double *min, double *max);
void fp_param_slider_range(const FpParam *param, double *min, double *max);
/* Whether the row can hold `value`. */
gboolean fp_param_check(const FpParam *param, double value, GError **error);
/* A value as recipes spell it, and back. */
char *fp_param_format(const FpParam *param, double value);
gboolean fp_param_parse(const FpParam *param, const char *text, double *value, GError **error);
/* What is allowed, in the user's language: "1 to 64", or the names of the choices. */
char *fp_param_describe_values(const FpParam *param);

/* One of the conditions in a row's `when`. */
typedef struct {
    char *name;
    char **values;
    gboolean negated;
} FpCondition;

/* An array of them, which is empty for a row that always applies. */
GArray *fp_param_conditions(const FpParam *param);

/* Every setting at its default. */
void fp_settings_init(FpSettings *settings, const FpFilter *filter);
/* Refuses a value out of range; nothing is clamped. */
gboolean fp_settings_set(FpSettings *settings, int index, double value, GError **error);
/* The same, from a name and a value as recipes spell them. */
gboolean fp_settings_set_by_name(FpSettings *settings, const char *name, const char *text,
                                 GError **error);
/* Overrides the settings that the preset names, and leaves the others. */
void fp_settings_apply_preset(FpSettings *settings, const FpPreset *preset);
/* Applies `name=value` pairs: first `preset=`, wherever it stands, then the rest. On failure
 * `settings` is unchanged. `look=` stands for its preset, and must be one of this filter. */
gboolean fp_settings_apply_text(FpSettings *settings, const char *pairs, GError **error);
/* Whether a row has an effect, given the other values. */
gboolean fp_settings_applies(const FpSettings *settings, int index);
gboolean fp_settings_equal(const FpSettings *a, const FpSettings *b);
/* The filter's name and every value, as a recipe. */
char *fp_settings_to_string(const FpSettings *settings);

/* A recipe of one filter. */
FpRecipe *fp_recipe_new(const FpSettings *settings);
gboolean fp_recipe_equal(const FpRecipe *a, const FpRecipe *b);
