/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Carries out a call of a procedure. */
#pragma once

#include "adapter.h"
#include "procedures.h"

typedef struct {
    const FpProcedure *procedure;
    GimpRunMode mode;
    const gint32 *drawables;
    int n_drawables;
    FpValue values[FP_MAX_ARGUMENTS];
    int n_written; /* the batch procedure's result */
} FpCall;

/* Starts the session too. `error` is set for any status but success and cancel. */
GimpPDBStatusType fp_call_run(FpCall *call, GError **error);
