/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The little that must be known of Photoshop's files, whose pixels GIMP reads and writes. */
#pragma once

#include <stdio.h>

#include "batch/bytes.h"

gboolean fp_psd_is_cmyk_without_profile(FpSpan psd);
/* NULL unless it is a PSD in RGB of up to 16 bits, with a profile of the usual kind. */
GBytes *fp_psd_get_profile(FpSpan psd);
/* Copies a PSD in RGB with `profile`, which may be NULL, in place of its own. */
gboolean fp_psd_copy(FpSpan psd, GBytes *profile, FILE *to, GError **error);
