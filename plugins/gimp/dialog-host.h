/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A drawable and its image, as the dialog's host. */
#pragma once

#include "ui/host.h"

/* Call it before the dialog's thread starts, and after GTK has. It shows the first drawable, and
 * applies to all; the array must outlive it. */
FpHost *fp_gimp_host_new(const gint32 *drawables, int n_drawables, GError **error);
void fp_gimp_host_free(FpHost *host);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpHost, fp_gimp_host_free)
