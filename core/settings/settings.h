/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The values of one filter's settings. */
#pragma once

#include "settings/param.h"

/* One value a row of the filter's table, always within its range. Copy it by assignment. */
typedef struct {
    const FpFilter *filter;
    double values[FP_MAX_PARAMS];
} FpSettings;

/* These return NULL, or -1, for an unknown name. */
const FpFilter *fp_filter_find(const char *name, GError **error);
int fp_filter_find_param(const FpFilter *filter, const char *name, GError **error);
const FpPreset *fp_filter_find_preset(const FpFilter *filter, const char *name, GError **error);

/* The row of `amount`, which every filter has. */
int fp_filter_amount_index(const FpFilter *filter);

/* Every setting at its default. */
void fp_settings_init(FpSettings *settings, const FpFilter *filter);
/* Refuses a value out of range; nothing is clamped. */
gboolean fp_settings_set(FpSettings *settings, int index, double value, GError **error);
/* The same, from a name and a value as recipes spell them. */
gboolean fp_settings_set_by_name(FpSettings *settings, const char *name, const char *text,
                                 GError **error);
/* Overrides the settings that the preset names, and leaves the others. */
void fp_settings_apply_preset(FpSettings *settings, const FpPreset *preset);
/* Whether a row has an effect, given the other values. */
gboolean fp_settings_applies(const FpSettings *settings, int index);
gboolean fp_settings_equal(const FpSettings *a, const FpSettings *b);
/* The filter's name and every value, as a recipe. */
char *fp_settings_to_string(const FpSettings *settings);

/* What `scale` means on a picture of this extent: itself, or the automatic value for 0. */
double fp_resolve_scale(double scale, const FpRect *extent);
