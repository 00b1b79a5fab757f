/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Compiled programs in the user's cache. */
#pragma once

#include "device.h"

/* NULL unless it is whole, and was made by this driver from this source with these options. */
GBytes *fp_cl_binary_load(const FpClDevice *device, const char *name, const char *options);
/* If it cannot be written down, the program is only compiled again. */
void fp_cl_binary_save(const FpClDevice *device, const char *name, const char *options,
                       GBytes *binary);
