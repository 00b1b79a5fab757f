/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sends a result to a drawable's shadow buffer, where GIMP keeps it until it is merged. */
#pragma once

#include "flowpaint.h"

typedef struct FpShadow FpShadow;

/* Each pixel of `area` is to be written once. */
FpShadow *fp_shadow_new(gint32 drawable, const FpRect *area, GError **error);
/* An FpWriteFunc whose data is an FpShadow. It returns before GIMP has the pixels. If the
 * drawable is deleted or resized they are dropped, which fp_target_check() then finds. */
gboolean fp_shadow_write(const FpRect *rect, const float *rgba, gsize stride, gpointer shadow,
                         GError **error);
/* Waits until GIMP has all that was written. The caller must not hold the session's lock. */
void fp_shadow_free(FpShadow *shadow);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpShadow, fp_shadow_free)
