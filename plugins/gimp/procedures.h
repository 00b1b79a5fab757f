/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Flowpaint's procedures, described for either GIMP: their signatures, and what a call asks for. */
#pragma once

#include "apply.h"

#define FP_RECIPE_PROCEDURE "plug-in-flowpaint"
#define FP_GUIDED_PROCEDURE "plug-in-flowpaint-guided"

#define FP_MENU "<Image>/Filters/Flowpaint"
#define FP_IMAGE_TYPES "RGB*, GRAY*"
/* The authors, the copyright and the date. */
#define FP_CREDITS "The Flowpaint project", "GPL-3.0-or-later", "2026"

#define FP_MAX_ARGUMENTS (FP_MAX_PARAMS + 2)

typedef enum {
    FP_ARGUMENT_REAL,
    FP_ARGUMENT_INT,
    FP_ARGUMENT_BOOL,
    FP_ARGUMENT_TEXT,
    FP_ARGUMENT_MAP,   /* a drawable, or none */
    FP_ARGUMENT_FILES, /* an array of strings */
} FpArgumentType;

typedef struct {
    FpArgumentType type;
    const char *name, *help;
    const FpParam *param; /* the setting that it gives, or NULL */
} FpArgument;

typedef union {
    double number;
    const char *text; /* never NULL */
    gint32 map;
    const char *const *files; /* ends with NULL */
} FpValue;

typedef enum {
    FP_PROCEDURE_RECIPE,
    FP_PROCEDURE_GUIDED,
    FP_PROCEDURE_FILTER,
    FP_PROCEDURE_BATCH,
} FpProcedureKind;

/* Each takes the run mode first. All but the batch procedure then take the image and what to filter
 * in it, and that one returns FP_BATCH_RESULT. */
typedef struct {
    FpProcedureKind kind;
    const char *name, *blurb, *help;
    const char *label;                      /* in the menu, untranslated; or NULL */
    const FpFilter *filter;                 /* that it is named after, or NULL */
    FpArgument arguments[FP_MAX_ARGUMENTS]; /* the further ones, until one without a name */
} FpProcedure;

#define FP_BATCH_RESULT "num-written"
#define FP_BATCH_RESULT_HELP "The number of files written"

/* An array of FpProcedure, which lasts as long as the process. */
const GArray *fp_procedures(void);
const FpProcedure *fp_procedure_find(const char *name);

/* What the values of its arguments ask of a procedure that filters drawables. */
gboolean fp_procedure_read(const FpProcedure *procedure, const FpValue *values, FpRequest *request,
                           GError **error);
