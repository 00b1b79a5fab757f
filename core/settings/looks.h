/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Looks: the presets that are fit to offer first, as they work on any ordinary photo untouched. */
#pragma once

#include "settings/settings.h"

typedef enum { FP_FAMILY_PAINT, FP_FAMILY_COMIC, FP_FAMILY_INK, FP_FAMILY_PENCIL } FpFamily;
#define FP_N_FAMILIES (FP_FAMILY_PENCIL + 1)

/* Indexed by FpFamily, and ending with a NULL name. */
extern const FpChoice fp_families[];

/* The name is permanent. The filter and the preset may give way to better ones. */
typedef struct {
    const char *name, *label, *description;
    FpFamily family;
    const char *filter, *preset; /* a NULL preset stands for the filter's defaults */
    const char *controls;        /* the settings that matter most, parted by spaces */
} FpLook;

/* Every look in the gallery's order, ending with a NULL name. */
extern const FpLook fp_looks[];

/* NULL for an unknown name. */
const FpLook *fp_look_find(const char *name, GError **error);
void fp_settings_init_look(FpSettings *settings, const FpLook *look);
