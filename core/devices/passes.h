/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Remembers which kernels have passed the self-check, so that not every process repeats it. */
#pragma once

#include "kernels/backend.h"

/* A pass holds for one device, with one driver and one version of Flowpaint. */
gboolean fp_has_passed(const FpBackend *gpu, FpKernelId kernel);
/* If this cannot be written down, it holds for this process only. */
void fp_note_pass(const FpBackend *gpu, FpKernelId kernel);
void fp_forget_passes(const FpBackend *gpu);
