/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The OpenMP back end. */
#pragma once

#include "kernels/backend.h"

/* `cap` is for fp_choose_isa(). */
FpBackend *fp_cpu_backend_new(const char *cap, GError **error);
