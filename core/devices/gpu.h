/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What gpu/ gives the engine, in a build with these back ends or without. Nothing there runs until
 * it is asked. */
#pragma once

#include "kernels/backend.h"

/* In place of a device's number. */
enum {
    FP_BEST_DEVICE = -1,
    FP_BEST_CARD = -2, /* and never the processor in disguise */
};

/* A back end on the device. On failure `absent` tells a machine that plainly has none from one
 * whose owner would want to hear of it. Errors are FP_ERROR_DEVICE. */
FpBackend *fp_cuda_open(int number, gboolean *absent, GError **error);
FpBackend *fp_opencl_open(int number, gboolean *absent, GError **error);

/* Appends a line on each device, which starts with its name in FLOWPAINT_DEVICE; or one on why
 * there are none. */
void fp_cuda_list(GString *text);
void fp_opencl_list(GString *text);
