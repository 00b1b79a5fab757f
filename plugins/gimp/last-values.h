/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What each procedure last applied, which GIMP keeps for one session, for Repeat and Re-Show. */
#pragma once

#include "ui/request.h"

typedef struct {
    FpRequest request; /* it holds a reference to its painting */
    gboolean from_dialog;
} FpLastValues;

void fp_last_values_keep(const char *procedure, gint32 image, const FpLastValues *last);
/* FALSE if there are none. A painting is left out unless it was made on this image. */
gboolean fp_last_values_recall(const char *procedure, gint32 image, FpLastValues *last);
/* Whether no other procedure's dialog has been applied since this one's. */
gboolean fp_last_values_are_latest(const char *procedure);
void fp_last_values_clear(FpLastValues *last);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FpLastValues, fp_last_values_clear)
