/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What gpu/ gives the engine, in a build with CUDA or without. Nothing there runs until it is
 * asked. */
#pragma once

#include "kernels/backend.h"

/* A back end on the first GPU that is recent enough. On failure `absent` tells a machine that
 * plainly has none from one whose owner would want to hear of it. Errors are FP_ERROR_DEVICE. */
FpBackend *fp_gpu_open(gboolean *absent, GError **error);

/* Appends a line on the driver, and one on each GPU. */
void fp_gpu_list(GString *text);
