/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Filters a video clip from one file into another, with ffmpeg decoding and encoding. */
#pragma once

#include "video-kinds.h"
#include "video-options.h"

/* After a failure, or a cancel by `progress`, no child is left running, and `output` is the
 * caller's to remove. The message leaves the input's name to the caller. */
gboolean fp_video_filter(const FpRecipe *recipe, const char *input, const char *output,
                         const FpVideoOptions *options, GError **error);
