/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Compiles each kernel when it is first needed. */
#pragma once

#include "device.h"

/* One renderer's handle on a program: its arguments cannot be shared between threads. */
typedef struct {
    cl_kernel kernel;
    size_t group[2];
    size_t args_size;
} FpClEntry;

/* `program` is an FpKernelId or FP_CL_EXTEND. The device must have its context. */
gboolean fp_cl_entry_init(FpClEntry *entry, FpClDevice *device, int program, GError **error);
void fp_cl_entry_clear(FpClEntry *entry, const FpClDevice *device);
