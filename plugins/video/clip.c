/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a clip holds, as ffprobe reports it. */
#include "clip.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "child.h"
#include "flowpaint.h"

#define APPLE_TAGS                                               \
    "com.apple.quicktime.make,com.apple.quicktime.creationdate," \
    "com.apple.quicktime.location.ISO6709"
#define ENTRIES                                                                                    \
    "format=format_name,size,start_time:stream=index,codec_type,codec_name,channels,width,height," \
    "pix_fmt,field_order,color_range,color_space,color_primaries,color_transfer,time_base,"        \
    "avg_frame_rate,r_frame_rate,duration,nb_frames,nb_read_packets:"                              \
    "stream_disposition=attached_pic:stream_tags=alpha_mode:stream_side_data=dv_profile:"          \
    "format_tags=" APPLE_TAGS ":"                                                                  \
    "pixel_format=name:pixel_format_flags=rgb,alpha,palette:component=bit_depth"

/* ffmpeg takes no packet over 256 MB, which is a frame of this size at 16 bits. 8K fits. */
#define MAX_PIXELS (8192 * 4096 - 1)

/* Beyond this it is the clock's, which ffprobe 7 gives for DV. */
#define MAX_AVERAGE_RATE 1000

/* The one profile of Dolby Vision that has no plain HDR picture underneath. */
#define DOLBY_VISION_ONLY 5

FpRatio fp_ratio_parse(const char *text, FpRatio fallback)
{
    char *rest = NULL;
    gint64 num = text ? g_ascii_strtoll(text, &rest, 10) : 0;
    gint64 den = rest && *rest == '/' ? g_ascii_strtoll(rest + 1, NULL, 10) : 0;

    return MIN(num, den) > 0 && MAX(num, den) <= G_MAXINT ? (FpRatio){(int)num, (int)den}
                                                          : fallback;
}

const char *fp_usual_matrix(int width, int height)
{
    return width >= 1280 || height > 576 ? "bt709" : "smpte170m";
}

const char *fp_scaler_matrix(const char *matrix)
{
    static const char *const names[][2] = {
        {"bt709", "bt709"},     {"smpte170m", "bt601"},     {"bt470bg", "bt601"},
        {"bt2020nc", "bt2020"}, {"smpte240m", "smpte240m"}, {"fcc", "fcc"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
        if (g_str_equal(matrix, names[i][0]))
            return names[i][1];
    return NULL;
}

/* One section of ffprobe's report. */
typedef struct {
    GKeyFile *report;
    char name[96];
} Section;

static Section nth_section(GKeyFile *report, const char *list, int number)
{
    Section section = {report};

    g_snprintf(section.name, sizeof section.name, "%s.%d", list, number);
    return section;
}

static Section subsection(Section section, const char *name)
{
    g_strlcat(section.name, name, sizeof section.name);
    return section;
}

static gboolean exists(Section section)
{
    return g_key_file_has_group(section.report, section.name);
}

/* NULL for a value that is not known. The others are a few names and numbers, so they are interned.
 */
static const char *text_of(Section section, const char *key)
{
    static const char *const unknown[] = {"unknown", "reserved", "N/A", NULL};
    g_autofree char *text = g_key_file_get_value(section.report, section.name, key, NULL);

    return text && !g_strv_contains(unknown, text) ? g_intern_string(text) : NULL;
}

static double number_of(Section section, const char *key)
{
    return g_key_file_get_double(section.report, section.name, key, NULL);
}

static gboolean says(Section section, const char *key, const char *text)
{
    return g_strcmp0(text_of(section, key), text) == 0;
}

static void read_pixel_format(FpClip *clip, GKeyFile *report, const char *name)
{
    Section format;

    for (int i = 0; exists(format = nth_section(report, "pixel_formats.pixel_format", i)); i++) {
        if (!says(format, "name", name))
            continue;
        Section flags = subsection(format, ".flags");
        gboolean is_indexed = says(flags, "palette", "1");
        clip->depth = (int)number_of(subsection(format, ".components.component.0"), "bit_depth");
        clip->is_rgb = says(flags, "rgb", "1") || is_indexed;
        clip->has_alpha = says(flags, "alpha", "1") && !is_indexed;
        return;
    }
}

static void read_timing(FpClip *clip, Section stream, Section format)
{
    FpRatio base_rate = fp_ratio_parse(text_of(stream, "r_frame_rate"), (FpRatio){25, 1});
    double listed = number_of(stream, "nb_frames");

    clip->tick = fp_ratio_parse(text_of(stream, "time_base"), (FpRatio){1, 90000});
    clip->rate = fp_ratio_parse(text_of(stream, "avg_frame_rate"), base_rate);
    if (fp_ratio_value(clip->rate) > MAX_AVERAGE_RATE)
        clip->rate = base_rate;
    clip->start = (gint64)(MAX(number_of(format, "start_time"), 0) * G_USEC_PER_SEC + 0.5);
    clip->n_frames = (gint64)number_of(stream, "nb_read_packets");
    /* AVI lists ticks, not frames, and ffprobe shortens its duration to suit the file's size. */
    if (listed > (double)clip->n_frames)
        clip->promised_end = says(format, "format_name", "avi")
                                 ? listed * fp_ratio_value(clip->tick)
                                 : number_of(stream, "duration");
}

static void read_picture(FpClip *clip, Section stream)
{
    clip->index = (int)number_of(stream, "index");
    clip->width = (int)number_of(stream, "width");
    clip->height = (int)number_of(stream, "height");
    clip->matrix = text_of(stream, "color_space");
    clip->primaries = text_of(stream, "color_primaries");
    clip->transfer = text_of(stream, "color_transfer");
    clip->is_full_range = says(stream, "color_range", "pc");
    clip->is_hdr = says(stream, "color_transfer", "smpte2084") ||
                   says(stream, "color_transfer", "arib-std-b67");
    clip->is_interlaced =
        text_of(stream, "field_order") && !says(stream, "field_order", "progressive");
    read_pixel_format(clip, stream.report, text_of(stream, "pix_fmt"));

    /* WebM keeps alpha beside the frames, where ffmpeg's own decoders do not look. */
    Section tags = subsection(stream, ".tags");
    if (says(tags, "alpha_mode", "1") || says(tags, "ALPHA_MODE", "1"))
        clip->decoder = says(stream, "codec_name", "vp9")   ? "libvpx-vp9"
                        : says(stream, "codec_name", "vp8") ? "libvpx"
                                                            : NULL;
    clip->has_alpha |= clip->decoder != NULL;
}

static void add_track(FpClip *clip, Section stream)
{
    FpTrack track = {
        .index = (int)number_of(stream, "index"),
        .kind = says(stream, "codec_type", "audio")      ? FP_TRACK_SOUND
                : says(stream, "codec_type", "subtitle") ? FP_TRACK_SUBTITLES
                                                         : FP_TRACK_OTHER,
        .codec = text_of(stream, "codec_name"),
        .channels = (int)number_of(stream, "channels"),
    };

    /* A transport stream may announce a track and never send it. */
    if (track.kind != FP_TRACK_SOUND || text_of(stream, "nb_read_packets"))
        g_array_append_val(clip->tracks, track);
}

static gboolean needs_dolby_vision(Section stream)
{
    Section list = subsection(stream, ".side_data_list.side_data"), data;

    for (int i = 0; exists(data = nth_section(stream.report, list.name, i)); i++)
        if ((int)number_of(data, "dv_profile") == DOLBY_VISION_ONLY)
            return TRUE;
    return FALSE;
}

static gboolean check_picture(const FpClip *clip, Section stream, GError **error)
{
    if (!text_of(stream, "codec_name"))
        g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT,
                            _("ffmpeg does not know the codec of this clip"));
    else if (clip->n_frames == 0 || clip->depth == 0)
        g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT,
                            _("The clip is truncated or damaged: it has no frame to read"));
    else if ((gint64)clip->width * clip->height > MAX_PIXELS)
        g_set_error(error, FP_ERROR, FP_ERROR_INPUT,
                    _("Frames of %d × %d pixels are beyond the limit of %d megapixels"),
                    clip->width, clip->height, MAX_PIXELS / 1000000);
    else if (needs_dolby_vision(stream))
        g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT,
                            _("The clip is HDR in Dolby Vision’s profile 5, whose colors cannot "
                              "be read. Export it as HLG, HDR10 or SDR"));
    else if (!clip->is_rgb && clip->matrix && !fp_scaler_matrix(clip->matrix))
        g_set_error(error, FP_ERROR, FP_ERROR_INPUT,
                    _("The clip’s color matrix, “%s”, is not supported"), clip->matrix);
    else
        return TRUE;
    return FALSE;
}

static gboolean read_report(FpClip *clip, GKeyFile *report, GError **error)
{
    Section stream, picture = {0};

    for (int i = 0; exists(stream = nth_section(report, "streams.stream", i)); i++) {
        if (!picture.report && says(stream, "codec_type", "video") &&
            !says(subsection(stream, ".disposition"), "attached_pic", "1"))
            picture = stream;
        else
            add_track(clip, stream);
    }
    if (!picture.report) {
        g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT, _("The file holds no video"));
        return FALSE;
    }
    g_auto(GStrv) apple_tags = g_key_file_get_keys(report, "format.tags", NULL, NULL);
    clip->has_apple_tags = apple_tags && *apple_tags;
    read_picture(clip, picture);
    read_timing(clip, picture, (Section){report, "format"});
    return check_picture(clip, picture, error);
}

/* A container that ends early is only logged, under the container's name. Decoders log harmless
 * things too, such as a camera's private markers, so their damage is left for decoding to find. */
static gboolean container_complained(const FpChild *child, GKeyFile *report)
{
    g_autofree char *mark =
        g_strconcat("[", text_of((Section){report, "format"}, "format_name"), " @", NULL);

    for (const char *const *line = fp_child_get_log(child); *line; line++)
        if (g_str_has_prefix(*line, mark))
            return TRUE;
    return FALSE;
}

/* A transport stream states no length, but it is made of whole packets of one of three sizes. */
static gboolean check_packets(Section format, GError **error)
{
    gint64 size = (gint64)number_of(format, "size");

    if (!says(format, "format_name", "mpegts") || size % 188 == 0 || size % 192 == 0 ||
        size % 204 == 0)
        return TRUE;
    g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT,
                        _("The clip is truncated: it ends in the middle of a packet"));
    return FALSE;
}

gboolean fp_clip_probe(FpClip *clip, const char *path, GCancellable *stop, GError **error)
{
    *clip = (FpClip){.path = path, .tracks = g_array_new(FALSE, FALSE, sizeof(FpTrack))};

    g_autoptr(GPtrArray) arguments = fp_arguments_new("ffprobe");
    fp_arguments_add(arguments, "-count_packets -show_entries " ENTRIES " -of ini");
    fp_arguments_add_input(arguments, path);
    g_autoptr(FpChild) child = fp_child_start(arguments, FP_CHILD_OUTPUT, stop, error);
    if (!child)
        return FALSE;

    g_autoptr(GString) text = g_string_new(NULL);
    for (char *line; (line = fp_child_read_line(child, FP_CHILD_OUTPUT)); g_free(line))
        g_string_append_printf(text, "%s\n", line);

    g_autoptr(GKeyFile) report = g_key_file_new();
    if (!fp_child_finish(child) ||
        !g_key_file_load_from_data(report, text->str, text->len, G_KEY_FILE_NONE, NULL) ||
        container_complained(child, report))
        return fp_child_fail(child, _("The clip is truncated or damaged"), error);
    return check_packets((Section){report, "format"}, error) && read_report(clip, report, error);
}

void fp_clip_clear(FpClip *clip)
{
    g_clear_pointer(&clip->tracks, g_array_unref);
}

void fp_clip_add_input(const FpClip *clip, GPtrArray *arguments)
{
    /* ffmpeg 5 would replace an offset of exactly the start by that of the streams in use. */
    fp_arguments_add(arguments, "-copyts -itsoffset %" G_GINT64_FORMAT "us", 1 - clip->start);
    fp_arguments_add_input(arguments, clip->path);
}
