/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The choice of back end. */
#pragma once

#include "devices/devices.h"
#include "kernels/backend.h"

FpBackend *fp_device_open(FpDevice device, GError **error);

/* A run on `backend` ended with `error`. Returns whether to open the device again and start over.
 */
gboolean fp_device_fall_back(FpDevice device, const FpBackend *backend, const GError *error);
