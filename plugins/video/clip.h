/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a clip holds, as ffprobe reports it. Names of codecs and colours are ffmpeg's. */
#pragma once

#include <gio/gio.h>

typedef struct {
    int num, den;
} FpRatio;

static inline double fp_ratio_value(FpRatio ratio)
{
    return (double)ratio.num / ratio.den;
}

/* Reads "30000/1001". Anything but two positive numbers gives `fallback`. */
FpRatio fp_ratio_parse(const char *text, FpRatio fallback);

typedef enum { FP_TRACK_SOUND, FP_TRACK_SUBTITLES, FP_TRACK_OTHER } FpTrackKind;

/* A stream beside the picture. */
typedef struct {
    int index;
    FpTrackKind kind;
    const char *codec; /* NULL if ffmpeg does not know it */
    int channels;
} FpTrack;

typedef struct {
    const char *path;
    int index;         /* of the picture's stream */
    int width, height; /* as stored, before any rotation */
    int depth;         /* in bits a sample */
    gboolean is_rgb, has_alpha, is_hdr, is_interlaced, is_full_range;
    gboolean has_apple_tags; /* in which an iPhone gives its model, the date and the place */
    const char *decoder;     /* NULL for ffmpeg's own choice */
    const char *matrix, *primaries, *transfer; /* each NULL if the clip does not say */
    FpRatio tick;                              /* the unit of its timestamps, in seconds */
    FpRatio rate;                              /* frames a second, on average */
    gint64 start;                              /* of the earliest stream, in microseconds */
    gint64 n_frames;                           /* which an edit list may cut down */
    double promised_end; /* in seconds, if the header lists more frames than there are; else 0 */
    GArray *tracks;      /* of FpTrack */
} FpClip;

/* Reads through the whole file, without decoding it, so that one that was cut short fails at once.
 * So does one whose colours could not be got right. `path` must outlive the clip. */
gboolean fp_clip_probe(FpClip *clip, const char *path, GCancellable *stop, GError **error);
void fp_clip_clear(FpClip *clip);
/* Adds the clip as an input of ffmpeg. All its streams keep their times, counted from its start, so
 * those that two processes read stay in step. */
void fp_clip_add_input(const FpClip *clip, GPtrArray *arguments);

/* The matrix of a YUV picture of this size that names none: what players assume. */
const char *fp_usual_matrix(int width, int height);
/* The name that ffmpeg's `scale` filter has for a matrix; NULL if it lacks that one. */
const char *fp_scaler_matrix(const char *matrix);
