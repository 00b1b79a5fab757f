/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which files are clips, by the table in containers.c. */
#pragma once

#include <glib.h>

/* Whether the file's first bytes are those of a video container. This needs no ffmpeg. */
gboolean fp_video_is_clip(const char *path);
/* Whether files with this extension, in any case and without its dot, are taken for clips. */
gboolean fp_video_is_extension(const char *extension);
/* Whether a clip with this extension keeps it when no format is asked for. */
gboolean fp_video_keeps_format(const char *extension);
