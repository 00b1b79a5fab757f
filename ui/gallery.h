/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Every look on the user's picture, by family, after the favorites and the user's own presets. */
#pragma once

#include "studio.h"

#define FP_TYPE_GALLERY (fp_gallery_get_type())
G_DECLARE_FINAL_TYPE(FpGallery, fp_gallery, FP, GALLERY, GtkBox)

/* Grabbing the focus gives it to the chosen look. */
GtkWidget *fp_gallery_new(const FpStudio *studio);
void fp_gallery_start_search(FpGallery *gallery);
