/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A clip's frames, upright and in RGB, each with its time. */
#pragma once

#include "clip.h"
#include "frame.h"

/* What only decoding tells, as it depends on the rotation. */
typedef struct {
    int width, height;
    FpRatio pixel_aspect;
} FpGeometry;

typedef struct FpDecoder FpDecoder;

/* Returns once the first frame is decoded. HDR is mapped to BT.709. `clip` must outlive it. */
FpDecoder *fp_decoder_new(const FpClip *clip, FpGeometry *geometry, GCancellable *stop,
                          GError **error);
void fp_decoder_free(FpDecoder *decoder);

/* Times rise from frame to frame. At the end of a sound clip it returns FALSE without an error. */
gboolean fp_decoder_read(FpDecoder *decoder, FpVideoFrame *frame, GError **error);
