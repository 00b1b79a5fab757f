/* SPDX-License-Identifier: GPL-3.0-or-later */
/* libtiff, for pages that differ: libvips can read those only one by one, and cannot write them. */
#pragma once

#include <tiffio.h>

#include "batch/exif.h"
#include "codecs.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TIFF, TIFFClose)
