/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The base of all Flowpaint operations: it renders a recipe, which a subclass supplies. */
#pragma once

#include <gegl-plugin.h>

#include "flowpaint.h"

#define FP_TYPE_OPERATION (fp_operation_get_type())
G_DECLARE_DERIVABLE_TYPE(FpOperation, fp_operation, FP, OPERATION, GeglOperationFilter)

struct _FpOperationClass {
    GeglOperationFilterClass parent_class;
    guint maps; /* a bit for each FpMap that has a pad */
};

/* These take ownership. After a failure the operation passes its input on unchanged. */
void fp_operation_set_recipe(FpOperation *self, FpRecipe *recipe);
void fp_operation_set_failure(FpOperation *self, GError *error);

/* Keeps the result within 0 to 1 while the input's samples are integers. */
void fp_operation_set_clipping(FpOperation *self, gboolean clips);

/* The property `error`. A write, such as GIMP's of a stored copy, only has it announced again. */
void fp_operation_get_error(FpOperation *self, GValue *value);
void fp_operation_set_error(FpOperation *self, const GValue *value);
