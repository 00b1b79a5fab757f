/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The value of one setting: its range, and its spelling in every locale. */
#pragma once

#include "settings/table.h"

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
