/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Filters a video clip from one file into another, with ffmpeg decoding and encoding. */
#pragma once

#include "flowpaint.h"

#define FP_VIDEO_DEFAULT_FORMAT "mp4"
#define FP_VIDEO_DEFAULT_STEADY 5
#define FP_VIDEO_MAX_STEADY 10

/* Called once, before the first frame, to give the renderer its maps. `extent` is a frame's. */
typedef void (*FpVideoPrepareFunc)(FpRenderer *renderer, const FpRect *extent, gpointer data);
/* Told of whatever the output lacks that the input had. */
typedef void (*FpVideoNoticeFunc)(const char *message, gpointer data);

typedef struct {
    const char *format; /* the extension that chooses the container */
    int quality;        /* 1 to 100, which is lossless where the container allows */
    int steady;         /* 0, for each frame by itself, to FP_VIDEO_MAX_STEADY */
    gboolean strip;     /* of metadata, such as the date and the GPS position */
    /* Each may be NULL. They run on the calling thread, and are given `data`. */
    FpVideoPrepareFunc prepare;
    FpProgressFunc progress;
    FpVideoNoticeFunc notice;
    gpointer data;
} FpVideoOptions;

/* Whether the file's first bytes are those of a video container. This needs no ffmpeg. */
gboolean fp_video_is_clip(const char *path);
/* Whether files with this extension, in any case and without its dot, are taken for clips. */
gboolean fp_video_is_extension(const char *extension);
/* Whether a clip with this extension keeps it when no format is asked for. */
gboolean fp_video_keeps_format(const char *extension);

/* After a failure, or a cancel by `progress`, no child is left running, and `output` is the
 * caller's to remove. The message leaves the input's name to the caller. */
gboolean fp_video_filter(const FpRecipe *recipe, const char *input, const char *output,
                         const FpVideoOptions *options, GError **error);
