/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The containers that can be written, and the codecs that each gets. */
#pragma once

#include "clip.h"

typedef enum {
    FP_CODEC_H264,
    FP_CODEC_H264_RGB,
    FP_CODEC_HEVC,
    FP_CODEC_VP9,
    FP_CODEC_FFV1,
    FP_CODEC_PNG,
    FP_CODEC_RAW,
} FpCodec;

typedef struct {
    const char *extensions;     /* parted by spaces, as are the lists of codecs */
    const char *muxer;          /* with its options */
    const char *for_apple_tags; /* the option without which it would drop them, if there is one */
    struct {
        FpCodec usual; /* for 8 bits at an even size */
        FpCodec odd; /* for 8 bits at an odd size, which H.264 has only at full colour resolution */
        FpCodec deep;
        FpCodec lossless, lossless_deep;
    } picture;
    struct {
        const char *copied;
        const char *encoder; /* for the others; NULL if it has no such tracks */
    } sound, subtitles;
    gboolean holds_alpha;       /* with its usual codec; FFV1 and PNG always do */
    gboolean has_constant_rate; /* and so no times */
} FpContainer;

const FpContainer *fp_container_find(const char *extension, GError **error);
/* "copy", the encoder that a track needs in this container, or NULL if it has to be left out. */
const char *fp_container_track_codec(const FpContainer *container, const FpTrack *track);
