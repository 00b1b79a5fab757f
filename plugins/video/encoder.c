/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes frames, at their own times, to a file that has the clip's sound beside them. */
#include "encoder.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "child.h"
#include "matroska.h"

#define LOSSLESS 100
#define NANOSECONDS 1e9
#define KILOBITS_A_CHANNEL 96

struct FpEncoder {
    const FpClip *clip;
    const FpContainer *container;
    FpCodec codec;
    int depth; /* of the file */
    gboolean is_lossless, is_deep, is_rgb, is_odd, keeps_alpha, drops_alpha;
    FpChild *child;
    gint64 n_written;
    double first_time; /* in seconds */
    guint16 packed[FP_PIPE_SAMPLES];
};

static int choose_depth(const FpEncoder *e)
{
    if (!e->is_deep)
        return 8;
    if (e->codec == FP_CODEC_PNG)
        return 16;
    if (e->clip->depth <= 10 || !e->is_lossless)
        return 10;
    return e->clip->depth <= 12 || e->codec == FP_CODEC_VP9 ? 12 : 16;
}

static void choose_codec(FpEncoder *e, const FpDestination *destination, int quality)
{
    const FpContainer *container = e->container;

    e->is_lossless = quality == LOSSLESS;
    e->is_deep = e->clip->depth > 8;
    e->is_odd = destination->geometry.width % 2 || destination->geometry.height % 2;
    if (e->is_lossless)
        e->codec = e->is_deep ? container->picture.lossless_deep : container->picture.lossless;
    else
        e->codec = e->is_deep  ? container->picture.deep
                   : e->is_odd ? container->picture.odd
                               : container->picture.usual;
    e->is_rgb = e->is_lossless && e->codec != FP_CODEC_RAW;
    e->depth = choose_depth(e);

    gboolean holds_alpha = e->codec == FP_CODEC_FFV1 || e->codec == FP_CODEC_PNG ||
                           (container->holds_alpha && !e->is_lossless && !e->is_deep);
    e->keeps_alpha = destination->has_alpha && holds_alpha;
    e->drops_alpha = destination->has_alpha && !holds_alpha;
}

static char *name_pixel_format(const FpEncoder *e)
{
    const char *alpha = e->keeps_alpha ? "a" : "";
    g_autofree char *bits = e->is_deep ? g_strdup_printf("%dle", e->depth) : g_strdup("");

    if (e->codec == FP_CODEC_PNG)
        return g_strdup(e->is_deep ? (*alpha ? "rgba64be" : "rgb48be")
                                   : (*alpha ? "rgba" : "rgb24"));
    if (e->codec == FP_CODEC_FFV1 && !e->is_deep)
        return g_strdup(*alpha ? "bgra" : "bgr0");
    if (e->codec == FP_CODEC_H264_RGB)
        return g_strdup("rgb24");
    if (e->is_rgb)
        return g_strdup_printf("gbr%sp%s", alpha, bits);

    gboolean needs_even_size = e->codec == FP_CODEC_H264 || e->codec == FP_CODEC_HEVC;
    gboolean is_whole = e->is_lossless || (e->is_odd && needs_even_size);
    return g_strdup_printf("yuv%s%sp%s", alpha, is_whole ? "444" : "420", bits);
}

/* The default quality, 90, gives the rate factors at which each codec's losses are hard to see. */
static void add_codec(GPtrArray *arguments, const FpEncoder *e, int quality)
{
    int loss = LOSSLESS - quality, factor = (int)lround(14 + loss * 0.37);

    switch (e->codec) {
    case FP_CODEC_H264:
        fp_arguments_add(arguments, "-c:v libx264 -preset veryfast -crf %d", factor);
        break;
    case FP_CODEC_H264_RGB:
        fp_arguments_add(arguments, "-c:v libx264rgb -preset ultrafast -qp 0");
        break;
    case FP_CODEC_HEVC:
        fp_arguments_add(arguments,
                         "-c:v libx265 -preset veryfast -crf %d -tag:v hvc1 -x265-params "
                         "log-level=error",
                         factor);
        break;
    case FP_CODEC_VP9:
        fp_arguments_add(arguments, "-c:v libvpx-vp9 -cpu-used 5 -row-mt 1 -b:v 0");
        if (e->is_lossless)
            fp_arguments_add(arguments, "-lossless 1");
        else
            fp_arguments_add(arguments, "-crf %ld", lround(16 + loss * 0.47));
        break;
    case FP_CODEC_FFV1:
        fp_arguments_add(arguments, "-c:v ffv1");
        break;
    case FP_CODEC_PNG:
        fp_arguments_add(arguments, "-c:v png");
        break;
    case FP_CODEC_RAW:
        break;
    }
}

/* Players disagree on large frames that name no matrix. The result of such a clip names none
 * either, so that each player shows the two alike. */
static void append_matrix(GString *graph, const FpEncoder *e, const FpGeometry *geometry)
{
    const FpClip *clip = e->clip;
    const char *assumed = fp_usual_matrix(geometry->width, geometry->height);
    const char *matrix = clip->is_hdr || clip->is_rgb ? "bt709"
                         : clip->matrix               ? clip->matrix
                                                      : fp_usual_matrix(clip->width, clip->height);
    gboolean is_unnamed = !clip->matrix && !clip->is_hdr && !clip->is_rgb &&
                          g_str_equal(matrix, "bt709") && g_str_equal(assumed, "bt709");

    if (e->codec == FP_CODEC_RAW) /* which has nowhere to name it */
        matrix = assumed;
    g_string_append_printf(graph,
                           ":out_color_matrix=%s:out_range=tv,setparams=range=tv:colorspace=%s",
                           fp_scaler_matrix(matrix), is_unnamed ? "unknown" : matrix);
}

static char *describe_graph(const FpEncoder *e, const FpGeometry *geometry)
{
    GString *graph = g_string_new("scale=flags=area+accurate_rnd");
    const char *primaries = e->clip->is_hdr ? "bt709" : e->clip->primaries;
    const char *transfer = e->clip->is_hdr ? "bt709" : e->clip->transfer;
    g_autofree char *pixel_format = name_pixel_format(e);

    if (e->is_rgb)
        g_string_append(graph, ",setparams=range=pc:colorspace=gbr");
    else
        append_matrix(graph, e, geometry);
    g_string_append_printf(graph,
                           ":color_primaries=%s:color_trc=%s,format=%s,setsar=%d/%d:max=65535",
                           primaries ? primaries : "unknown", transfer ? transfer : "unknown",
                           pixel_format, geometry->pixel_aspect.num, geometry->pixel_aspect.den);
    return g_string_free(graph, FALSE);
}

/* Returns how many are left out. */
static int add_tracks(GPtrArray *arguments, const FpEncoder *e)
{
    int n_streams = 1, n_left_out = 0;

    for (guint i = 0; i < e->clip->tracks->len; i++) {
        const FpTrack *track = &g_array_index(e->clip->tracks, FpTrack, i);
        const char *codec = fp_container_track_codec(e->container, track);
        if (!codec) {
            n_left_out++;
            continue;
        }
        int stream = n_streams++;
        fp_arguments_add(arguments, "-map 1:%d -c:%d %s", track->index, stream, codec);
        if (track->kind != FP_TRACK_SOUND || g_str_equal(codec, "copy"))
            continue;
        fp_arguments_add(arguments, "-b:%d %dk", stream, KILOBITS_A_CHANNEL * track->channels);
        /* Opus refuses the side channels of a camcorder's 5.1, and AVI knows no times. */
        if (g_str_equal(codec, "libopus"))
            fp_arguments_add(arguments,
                             "-filter:%d aformat=channel_layouts=mono|stereo|quad|5.1|7.1", stream);
        else if (e->container->has_constant_rate)
            fp_arguments_add(arguments, "-filter:%d aresample=async=1:first_pts=0", stream);
    }
    return n_left_out;
}

static void give_notice(const FpVideoOptions *options, const char *message)
{
    if (options->notice)
        options->notice(message, options->data);
}

static void report_losses(const FpEncoder *e, int n_left_out, const FpVideoOptions *options)
{
    if (e->clip->is_hdr)
        give_notice(options, _("The clip is HDR; its result is in standard dynamic range"));
    if (e->depth < e->clip->depth)
        give_notice(
            options,
            _("The result has fewer bits a sample than the clip; mkv at quality 100 keeps them"));
    if (e->drops_alpha)
        give_notice(options,
                    _("This format holds no transparency, so the result is laid on white"));
    if (n_left_out > 0) {
        g_autofree char *message = g_strdup_printf(
            _("Tracks that this format cannot hold, such as a camera’s own data, are left out: %d"),
            n_left_out);
        give_notice(options, message);
    }
}

static GPtrArray *list_arguments(const FpEncoder *e, const FpDestination *destination,
                                 const FpVideoOptions *options, int *n_left_out)
{
    const FpClip *clip = e->clip;
    FpRatio tick =
        e->container->has_constant_rate ? (FpRatio){clip->rate.den, clip->rate.num} : clip->tick;
    GPtrArray *arguments = fp_arguments_new("ffmpeg");
    g_autofree char *graph = describe_graph(e, &destination->geometry);

    fp_arguments_add(arguments, "-nostdin -y -probesize 32 -f matroska -i pipe:0");
    fp_clip_add_input(clip, arguments);
    fp_arguments_add(arguments, "-map 0:0 -filter_threads 1 -filter:v %s", graph);
    fp_arguments_add(arguments, "-fps_mode passthrough -enc_time_base:v %d:%d", tick.num, tick.den);
    add_codec(arguments, e, options->quality);
    *n_left_out = add_tracks(arguments, e);
    fp_arguments_add(arguments, "-map_metadata %d -map_chapters 1 -f %s", options->strip ? -1 : 1,
                     e->container->muxer);
    /* Not always, as fewer players find a title among tags of that kind. */
    if (clip->has_apple_tags && e->container->for_apple_tags)
        fp_arguments_add(arguments, "%s", e->container->for_apple_tags);
    fp_arguments_add_file(arguments, destination->path);
    return arguments;
}

FpEncoder *fp_encoder_new(const FpClip *clip, const FpDestination *destination,
                          const FpVideoOptions *options, GCancellable *stop, GError **error)
{
    g_autofree FpEncoder *encoder = g_new0(FpEncoder, 1);
    int n_left_out;

    encoder->clip = clip;
    encoder->container = destination->container;
    choose_codec(encoder, destination, options->quality);
    g_autoptr(GPtrArray) arguments = list_arguments(encoder, destination, options, &n_left_out);
    encoder->child = fp_child_start(arguments, FP_CHILD_INPUT, stop, error);
    if (!encoder->child)
        return NULL;
    report_losses(encoder, n_left_out, options);
    return g_steal_pointer(&encoder);
}

void fp_encoder_free(FpEncoder *encoder)
{
    fp_child_free(encoder->child);
    g_free(encoder);
}

gboolean fp_encoder_drops_alpha(const FpEncoder *encoder)
{
    return encoder->drops_alpha;
}

static gboolean fail(FpEncoder *encoder, GError **error)
{
    fp_child_finish(encoder->child);
    return fp_child_fail(encoder->child, _("The result could not be written"), error);
}

/* Moves a frame to its place in a container without times, if that is within a frame of its own. */
static gboolean snap_to_rate(FpEncoder *encoder, double *time, GError **error)
{
    double rate = fp_ratio_value(encoder->clip->rate);

    if (encoder->n_written == 0)
        encoder->first_time = *time;
    double place = round(encoder->first_time * rate) + (double)encoder->n_written;
    if (fabs(*time * rate - place) >= 1) {
        g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT,
                            _("The clip has a variable frame rate, which this format cannot hold. "
                              "Write mp4 or mkv"));
        return FALSE;
    }
    *time = place / rate;
    return TRUE;
}

gboolean fp_encoder_write(FpEncoder *encoder, const FpVideoFrame *frame, GError **error)
{
    const FpClip *clip = encoder->clip;
    gsize total = (gsize)frame->width * frame->height * FP_CHANNELS,
          size = encoder->is_deep ? 2 : 1;
    int depth = encoder->is_deep && !encoder->is_rgb ? 16 : encoder->depth;
    double time = (double)frame->time * fp_ratio_value(clip->tick);
    g_autoptr(GByteArray) header = g_byte_array_new();

    if (encoder->container->has_constant_rate && !snap_to_rate(encoder, &time, error))
        return FALSE;
    if (encoder->n_written++ == 0)
        fp_matroska_begin(header, frame->width, frame->height, encoder->is_deep,
                          llround(NANOSECONDS / fp_ratio_value(clip->rate)));
    fp_matroska_begin_frame(header, llround(time * NANOSECONDS), total * size);
    if (!fp_child_write(encoder->child, header->data, header->len))
        return fail(encoder, error);

    for (gsize done = 0, count; done < total; done += count) {
        count = MIN(total - done, FP_PIPE_SAMPLES);
        fp_video_frame_pack(encoder->packed, frame->samples + done, count, depth);
        if (!fp_child_write(encoder->child, encoder->packed, count * size))
            return fail(encoder, error);
    }
    return TRUE;
}

gboolean fp_encoder_finish(FpEncoder *encoder, GError **error)
{
    /* ffmpeg 5 exits with 0 if the disk fills as it ends the file. */
    return (fp_child_finish(encoder->child) && !fp_child_blamed_a_file(encoder->child)) ||
           fail(encoder, error);
}
