/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How an operation presents itself to GEGL and GIMP. */
#pragma once

#include "operation.h"
#include "pads.h"

/* Gives a class its name `flowpaint:NAME`, its entry in GIMP 3's menus, and one of the pads `aux`,
 * `aux2` and `aux3` for each of `maps`. The texts are already translated. */
void fp_operation_class_describe(FpOperationClass *klass, const char *name, const char *label,
                                 const char *help, guint maps);

/* Installs `error`, the property through which GIMP's dialog shows a failure. Its `id` is the
 * highest, since GIMP lays a dialog out in that order. */
void fp_operation_class_install_error(FpOperationClass *klass, guint id);
