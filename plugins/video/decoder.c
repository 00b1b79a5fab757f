/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A clip's frames, upright and in RGB, each with its time.
 *
 * ffmpeg sends bare pixels down one pipe. Down another it lists the same frames in its `framecrc`
 * format, which gives their size and then a line a frame: "stream, dts, pts, duration, ...". */
#include "decoder.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "child.h"

/* Diffuse white is 203 cd/m² (ITU-R BT.2408). Light up to half of that is kept as it is, and the
 * rest, up to 1000 cd/m², is rolled off into what remains. */
#define TONE_MAP                                               \
    "zscale=t=linear:npl=203,format=gbrpf32le,zscale=p=bt709," \
    "tonemap=mobius:param=0.5:peak=4.93:desat=0,zscale=t=bt709,format=gbrp16le,"

/* In seconds: how far times may stray before the clip counts as broken. */
#define TIME_SLACK 0.5

struct FpDecoder {
    const FpClip *clip;
    FpChild *child;
    char *line;       /* the next frame's, if it has been read already */
    gint64 last_time; /* -1 before the first frame */
    guint16 packed[FP_PIPE_SAMPLES];
};

static char *describe_graph(const FpClip *clip)
{
    GString *graph = g_string_new(NULL);
    const char *matrix = clip->matrix ? clip->matrix : fp_usual_matrix(clip->width, clip->height);

    g_string_append_printf(graph, "[0:%d]", clip->index);
    if (clip->is_interlaced)
        g_string_append(graph, "bwdif=mode=send_frame:deint=interlaced,");
    if (clip->is_hdr)
        g_string_append_printf(graph,
                               "setparams=color_primaries=%s:color_trc=%s:colorspace=%s," TONE_MAP,
                               clip->primaries ? clip->primaries : "bt2020", clip->transfer,
                               clip->is_rgb   ? "gbr"
                               : clip->matrix ? clip->matrix
                                              : "bt2020nc");
    /* Without these flags the picture comes out a level too dark, with blocks of colour. */
    g_string_append(graph, "scale=flags=bilinear+accurate_rnd+full_chroma_int");
    if (!clip->is_rgb && !clip->is_hdr)
        g_string_append_printf(graph, ":in_color_matrix=%s%s", fp_scaler_matrix(matrix),
                               clip->is_full_range ? ":in_range=pc" : "");
    g_string_append_printf(graph, ",format=%s,split[times][pixels]",
                           clip->depth > 8 ? "rgba64le" : "rgba");
    return g_string_free(graph, FALSE);
}

static GPtrArray *list_arguments(const FpClip *clip)
{
    GPtrArray *arguments = fp_arguments_new("ffmpeg");
    g_autofree char *graph = describe_graph(clip);
    g_autofree char *as_timed =
        g_strdup_printf("-fps_mode passthrough -enc_time_base %d:%d -flush_packets 1",
                        clip->tick.num, clip->tick.den);

    fp_arguments_add(arguments, "-nostdin -xerror");
    if (clip->decoder)
        fp_arguments_add(arguments, "-c:%d %s", clip->index, clip->decoder);
    fp_clip_add_input(clip, arguments);
    fp_arguments_add(arguments, "-filter_complex_threads 1 -filter_complex %s", graph);
    fp_arguments_add(arguments, "-map [times] %s -c:v wrapped_avframe -f framecrc pipe:3",
                     as_timed);
    fp_arguments_add(arguments, "-map [pixels] %s -c:v rawvideo -threads 1 -f rawvideo pipe:1",
                     as_timed);
    return arguments;
}

static gboolean fail(FpDecoder *decoder, GError **error)
{
    fp_child_finish(decoder->child);
    return fp_child_fail(decoder->child,
                         decoder->clip->is_hdr && decoder->last_time < 0
                             ? _("The clip is HDR, and could not be converted, which takes an "
                                 "ffmpeg with the zscale filter")
                         : *fp_child_get_log(decoder->child) ? _("The clip is truncated or damaged")
                                                             : _("The clip could not be decoded"),
                         error);
}

static void read_header_line(const char *line, FpGeometry *geometry)
{
    g_auto(GStrv) words = g_strsplit(line, " ", 3);

    if (g_strv_length(words) < 3)
        return;
    if (g_str_equal(words[0], "#sar"))
        geometry->pixel_aspect = fp_ratio_parse(words[2], geometry->pixel_aspect);
    if (g_str_equal(words[0], "#dimensions")) {
        FpRatio size = fp_ratio_parse(g_strdelimit(words[2], "x", '/'), (FpRatio){0});
        geometry->width = size.num;
        geometry->height = size.den;
    }
}

FpDecoder *fp_decoder_new(const FpClip *clip, FpGeometry *geometry, GCancellable *stop,
                          GError **error)
{
    g_autoptr(GPtrArray) arguments = list_arguments(clip);
    FpChild *child = fp_child_start(arguments, FP_CHILD_OUTPUT | FP_CHILD_EXTRA, stop, error);
    if (!child)
        return NULL;

    FpDecoder *decoder = g_new0(FpDecoder, 1);
    decoder->clip = clip;
    decoder->child = child;
    decoder->last_time = -1;
    *geometry = (FpGeometry){.pixel_aspect = {1, 1}};
    while ((decoder->line = fp_child_read_line(child, FP_CHILD_EXTRA)) && *decoder->line == '#') {
        read_header_line(decoder->line, geometry);
        g_free(decoder->line);
    }
    if (decoder->line && geometry->width > 0)
        return decoder;
    fail(decoder, error);
    fp_decoder_free(decoder);
    return NULL;
}

void fp_decoder_free(FpDecoder *decoder)
{
    fp_child_free(decoder->child);
    g_free(decoder->line);
    g_free(decoder);
}

static double seconds(const FpDecoder *decoder, gint64 ticks)
{
    return (double)ticks * fp_ratio_value(decoder->clip->tick);
}

/* A file that was cut between two frames decodes without a complaint. */
static void check_end(FpDecoder *decoder, GError **error)
{
    const FpClip *clip = decoder->clip;
    double end = seconds(decoder, decoder->last_time) + 1 / fp_ratio_value(clip->rate);

    if (!fp_child_finish(decoder->child))
        fail(decoder, error);
    else if (end + TIME_SLACK < clip->promised_end)
        g_set_error(error, FP_ERROR, FP_ERROR_INPUT,
                    _("The clip is truncated: it ends after %.1f of its %.1f seconds"), end,
                    clip->promised_end);
}

static gboolean read_pixels(FpDecoder *decoder, FpVideoFrame *frame)
{
    int depth = decoder->clip->depth;
    gsize total = (gsize)frame->width * frame->height * FP_CHANNELS;

    for (gsize done = 0, count; done < total; done += count) {
        count = MIN(total - done, FP_PIPE_SAMPLES);
        if (!fp_child_read(decoder->child, decoder->packed, depth > 8 ? 2 * count : count))
            return FALSE;
        fp_video_frame_unpack(frame->samples + done, decoder->packed, count, depth);
    }
    return TRUE;
}

gboolean fp_decoder_read(FpDecoder *decoder, FpVideoFrame *frame, GError **error)
{
    g_autofree char *line = decoder->line ? g_steal_pointer(&decoder->line)
                                          : fp_child_read_line(decoder->child, FP_CHILD_EXTRA);
    if (!line) {
        check_end(decoder, error);
        return FALSE;
    }

    g_auto(GStrv) fields = g_strsplit(line, ",", -1);
    if (g_strv_length(fields) < 3 || !read_pixels(decoder, frame))
        return fail(decoder, error);

    /* Containers refuse two frames at one time, which some recorders make. */
    gint64 time = g_ascii_strtoll(fields[2], NULL, 10);
    frame->time = decoder->last_time = MAX(time, decoder->last_time + 1);
    return TRUE;
}
