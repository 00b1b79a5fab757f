/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Remembers which devices have passed the self-check, so that not every process repeats it. */
#pragma once

#include "kernels/backend.h"

/* A pass holds for one device, with one driver and one version of Flowpaint. */
gboolean fp_has_passed(const FpBackend *backend);
/* If this cannot be written down, the check is only run again. */
void fp_note_verdict(const FpBackend *backend, gboolean passed);
