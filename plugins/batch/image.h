/* SPDX-License-Identifier: GPL-3.0-or-later */
/* libvips in GLib's manner. */
#pragma once

#include <vips/vips.h>

/* Later versions of libvips may bring a clean-up for the plain name. */
typedef VipsImage FpImage;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpImage, g_object_unref)

gboolean fp_image_start(GError **error);
/* Whether this libvips was built with the operation. */
gboolean fp_image_can(const char *operation);
/* Places for `count` images, which are released with `owner`. */
VipsImage **fp_image_slots(VipsImage *owner, int count);
/* A copy of a field such as VIPS_META_ICC_NAME, or NULL. */
GBytes *fp_image_blob(VipsImage *image, const char *name);

/* Move libvips' message to `error`, and return FALSE. The second blames the input. */
gboolean fp_image_fail(GError **error);
gboolean fp_image_fail_to_read(GError **error);
/* The same, with another library's reason. */
gboolean fp_fail_as_damaged(GError **error, const char *reason);
