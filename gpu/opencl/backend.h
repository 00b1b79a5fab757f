/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The OpenCL back end. */
#pragma once

#include "device.h"
#include "kernels/backend.h"

FpBackend *fp_cl_backend_new(FpClDevice *device, GError **error);
