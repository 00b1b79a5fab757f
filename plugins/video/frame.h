/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A frame on its way from the decoder, through the filter, to the encoder. */
#pragma once

#include "flowpaint.h"

/* A sample has 15 bits, so that the difference of two fits 16, which every vector unit handles. */
typedef gint16 FpSample;
#define FP_SAMPLE_LEVEL 128 /* one 8-bit level */
#define FP_SAMPLE_WHITE (255 * FP_SAMPLE_LEVEL)
#define FP_CHANNELS 4
/* Motion is judged in square cells of this many pixels. */
#define FP_CELL_SIDE 4

typedef struct {
    int width, height;
    FpSample *samples; /* red, green, blue and straight alpha */
    gint64 time;       /* in the clip's ticks */
    guint8 *stillness; /* for each cell, how many earlier results count beside this one */
} FpVideoFrame;

/* A frame starts as all zeros. Clear it after a failure too. */
gboolean fp_video_frame_init(FpVideoFrame *frame, int width, int height, GError **error);
void fp_video_frame_clear(FpVideoFrame *frame);

static inline int fp_cells_along(int pixels)
{
    return (pixels + FP_CELL_SIDE - 1) / FP_CELL_SIDE;
}

static inline gsize fp_count_cells(int width, int height)
{
    return (gsize)fp_cells_along(width) * fp_cells_along(height);
}

/* Of its samples, in bytes. */
static inline gsize fp_video_frame_size(const FpVideoFrame *frame)
{
    return sizeof(FpSample[FP_CHANNELS]) * frame->width * frame->height;
}

static inline FpSample *fp_video_frame_at(const FpVideoFrame *frame, int x, int y)
{
    return frame->samples + ((gsize)y * frame->width + x) * FP_CHANNELS;
}

/* For a renderer; `data` is the frame. The last lays the picture on white. */
gboolean fp_video_frame_read(const FpRect *rect, float *rgba, gsize stride, gpointer data,
                             GError **error);
gboolean fp_video_frame_write(const FpRect *rect, const float *rgba, gsize stride, gpointer data,
                              GError **error);
gboolean fp_video_frame_write_opaque(const FpRect *rect, const float *rgba, gsize stride,
                                     gpointer data, GError **error);

/* In the pipes a sample is one byte, or two if its depth is over 8 bits. These convert `count` of
 * them. Packing rounds to `depth`, as ffmpeg would only cut the further bits off. */
void fp_video_frame_unpack(FpSample *samples, const void *packed, gsize count, int depth);
void fp_video_frame_pack(void *packed, const FpSample *samples, gsize count, int depth);
/* As many as stay in the processor's cache between a pipe and a frame. */
#define FP_PIPE_SAMPLES ((gsize)1 << 17)
