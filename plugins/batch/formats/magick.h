/* SPDX-License-Identifier: GPL-3.0-or-later */
/* libvips' optional module for ImageMagick. */
#pragma once

#include "codecs.h"

/* `coder` names the format, so that ImageMagick goes by neither the name nor the content. */
VipsImage *fp_magick_load(const FpInputFile *input, const char *coder, int page, GError **error);
