/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The CUDA back end. */
#pragma once

#include "context.h"

FpBackend *fp_cuda_backend_new(int device, int driver, const struct cudaDeviceProp *properties,
                               GError **error);
