/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes frames, at their own times, to a file that has the clip's sound beside them. */
#pragma once

#include "containers.h"
#include "decoder.h"
#include "video-options.h"

typedef struct {
    const char *path;
    const FpContainer *container;
    FpGeometry geometry;
    gboolean has_alpha;
} FpDestination;

typedef struct FpEncoder FpEncoder;

/* Gives notice of what the file will lack. `clip` must outlive the encoder. */
FpEncoder *fp_encoder_new(const FpClip *clip, const FpDestination *destination,
                          const FpVideoOptions *options, GCancellable *stop, GError **error);
void fp_encoder_free(FpEncoder *encoder);
/* Whether the frames have transparency that the file cannot hold. */
gboolean fp_encoder_drops_alpha(const FpEncoder *encoder);

/* The thread that calls these must have SIGPIPE blocked. */
gboolean fp_encoder_write(FpEncoder *encoder, const FpVideoFrame *frame, GError **error);
gboolean fp_encoder_finish(FpEncoder *encoder, GError **error);
