/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Just enough Matroska (RFC 9559) to hand ffmpeg bare frames, each with its own time. */
#pragma once

#include <glib.h>

/* Appends what precedes the first frame. A frame is RGBA, of 16 bits a sample if `deep`. Times are
 * in nanoseconds. */
void fp_matroska_begin(GByteArray *bytes, int width, int height, gboolean deep,
                       guint64 usual_duration);
/* Appends what precedes the `size` bytes of a frame. */
void fp_matroska_begin_frame(GByteArray *bytes, guint64 time, gsize size);
