/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A frame on its way from the decoder, through the filter, to the encoder. */
#include "frame.h"

#include "base/memory.h"

gboolean fp_video_frame_init(FpVideoFrame *frame, int width, int height, GError **error)
{
    frame->width = width;
    frame->height = height;
    frame->samples = fp_alloc(fp_video_frame_size(frame), error);
    frame->stillness = frame->samples ? fp_alloc(fp_count_cells(width, height), error) : NULL;
    return frame->stillness != NULL;
}

void fp_video_frame_clear(FpVideoFrame *frame)
{
    g_clear_pointer(&frame->samples, fp_free);
    g_clear_pointer(&frame->stillness, fp_free);
}

gboolean fp_video_frame_read(const FpRect *rect, float *rgba, gsize stride, gpointer data,
                             G_GNUC_UNUSED GError **error)
{
    int count = rect->width * FP_CHANNELS;

    for (int y = 0; y < rect->height; y++, rgba += stride) {
        const FpSample *samples = fp_video_frame_at(data, rect->x, rect->y + y);
        /* A division gives the very floats of a still picture, whose last bit thresholds amplify.
         */
#pragma omp simd
        for (int i = 0; i < count; i++)
            rgba[i] = (float)samples[i] / FP_SAMPLE_WHITE;
    }
    return TRUE;
}

static inline FpSample to_sample(float value)
{
    value = value > 0 ? value : 0;
    value = value < 1 ? value : 1;
    return (FpSample)(value * FP_SAMPLE_WHITE + 0.5F);
}

gboolean fp_video_frame_write(const FpRect *rect, const float *rgba, gsize stride, gpointer data,
                              G_GNUC_UNUSED GError **error)
{
    int count = rect->width * FP_CHANNELS;

    for (int y = 0; y < rect->height; y++, rgba += stride) {
        FpSample *samples = fp_video_frame_at(data, rect->x, rect->y + y);
#pragma omp simd
        for (int i = 0; i < count; i++)
            samples[i] = to_sample(rgba[i]);
    }
    return TRUE;
}

gboolean fp_video_frame_write_opaque(const FpRect *rect, const float *rgba, gsize stride,
                                     gpointer data, G_GNUC_UNUSED GError **error)
{
    for (int y = 0; y < rect->height; y++, rgba += stride) {
        FpSample *samples = fp_video_frame_at(data, rect->x, rect->y + y);
        for (int i = 0; i < rect->width * FP_CHANNELS; i += FP_CHANNELS) {
            for (int c = 0; c < 3; c++)
                samples[i + c] = to_sample(1 + (rgba[i + c] - 1) * rgba[i + 3]);
            samples[i + 3] = FP_SAMPLE_WHITE;
        }
    }
    return TRUE;
}

void fp_video_frame_unpack(FpSample *samples, const void *packed, gsize count, int depth)
{
    const guint8 *bytes = packed;
    const guint16 *words = packed;

    if (depth > 8) {
#pragma omp simd
        for (gsize i = 0; i < count; i++)
            samples[i] =
                (FpSample)((GUINT16_FROM_LE(words[i]) * (guint32)FP_SAMPLE_WHITE + G_MAXINT16) /
                           G_MAXUINT16);
    } else {
#pragma omp simd
        for (gsize i = 0; i < count; i++)
            samples[i] = (FpSample)(bytes[i] * FP_SAMPLE_LEVEL);
    }
}

void fp_video_frame_pack(void *packed, const FpSample *samples, gsize count, int depth)
{
    guint8 *bytes = packed;
    guint16 *words = packed;

    if (depth > 8) {
        float codes_a_sample = (float)((1 << depth) - 1) / FP_SAMPLE_WHITE;
#pragma omp simd
        for (gsize i = 0; i < count; i++) {
            int code = (int)((float)samples[i] * codes_a_sample + 0.5F);
            words[i] = GUINT16_TO_LE(code << (16 - depth) | code >> (2 * depth - 16));
        }
    } else {
#pragma omp simd
        for (gsize i = 0; i < count; i++)
            bytes[i] = (guint16)(samples[i] + FP_SAMPLE_LEVEL / 2) / FP_SAMPLE_LEVEL;
    }
}
