/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How a clip is to be filtered. */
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
