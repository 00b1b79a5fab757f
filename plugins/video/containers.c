/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The containers that are read and written, and the codecs that each gets. */
#include "containers.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <string.h>

#include "flowpaint.h"
#include "video-kinds.h"

/* Beside those that can be written. */
#define READ_ONLY_EXTENSIONS \
    "3g2 3gp asf dv flv m2t m2ts mod mpeg mpg mts mxf nut ogv tod ts vob wmv"
#define TEXT_SUBTITLES "ass mov_text ssa subrip text webvtt"
#define PCM "pcm_u8 pcm_s16le pcm_s24le pcm_s32le pcm_f32le pcm_alaw pcm_mulaw"
#define BIG_ENDIAN_PCM "pcm_s16be pcm_s24be pcm_s32be"

static const FpContainer containers[] = {
    {
        .extensions = "mp4 m4v",
        .muxer = "mp4 -movflags +faststart",
        .for_apple_tags = "-movflags +use_metadata_tags",
        /* Browsers play H.264 only at 8 bits and half colour resolution, but VP9 at any size. */
        .picture = {.usual = FP_CODEC_H264,
                    .odd = FP_CODEC_VP9,
                    .deep = FP_CODEC_VP9,
                    .lossless = FP_CODEC_H264_RGB,
                    .lossless_deep = FP_CODEC_VP9},
        .sound = {"aac mp3 opus ac3 eac3 alac", "aac"},
        .subtitles = {"mov_text", "mov_text"},
    },
    {
        .extensions = "mov",
        .muxer = "mov -movflags +faststart",
        .for_apple_tags = "-movflags +use_metadata_tags",
        .picture = {.usual = FP_CODEC_H264,
                    .odd = FP_CODEC_H264,
                    .deep = FP_CODEC_HEVC,
                    .lossless = FP_CODEC_PNG,
                    .lossless_deep = FP_CODEC_PNG},
        .sound = {"aac mp3 ac3 eac3 alac amr_nb " PCM " " BIG_ENDIAN_PCM, "aac"},
        .subtitles = {"mov_text", "mov_text"},
    },
    {
        .extensions = "mkv",
        .muxer = "matroska",
        .picture = {.usual = FP_CODEC_H264,
                    .odd = FP_CODEC_VP9,
                    .deep = FP_CODEC_VP9,
                    .lossless = FP_CODEC_FFV1,
                    .lossless_deep = FP_CODEC_FFV1},
        .sound = {"aac mp2 mp3 opus vorbis flac ac3 eac3 alac dts truehd amr_nb wmav2 " PCM
                  " " BIG_ENDIAN_PCM,
                  "flac"},
        .subtitles = {"ass subrip webvtt dvd_subtitle dvb_subtitle hdmv_pgs_subtitle", "subrip"},
    },
    {
        .extensions = "webm",
        .muxer = "webm",
        .picture = {.usual = FP_CODEC_VP9,
                    .odd = FP_CODEC_VP9,
                    .deep = FP_CODEC_VP9,
                    .lossless = FP_CODEC_VP9,
                    .lossless_deep = FP_CODEC_VP9},
        .sound = {"opus vorbis", "libopus"},
        .subtitles = {"webvtt", "webvtt"},
        .holds_alpha = TRUE,
    },
    {
        .extensions = "avi",
        .muxer = "avi -bf 0", /* frames out of order would start late */
        .picture = {.usual = FP_CODEC_H264,
                    .odd = FP_CODEC_H264,
                    .deep = FP_CODEC_H264,
                    .lossless = FP_CODEC_FFV1,
                    .lossless_deep = FP_CODEC_FFV1},
        .sound = {"mp2 mp3 ac3 " PCM, "pcm_s16le"},
        .has_constant_rate = TRUE,
    },
    {
        .extensions = "y4m",
        .muxer = "yuv4mpegpipe -strict unofficial", /* for more than 8 bits */
        .picture = {.usual = FP_CODEC_RAW,
                    .odd = FP_CODEC_RAW,
                    .deep = FP_CODEC_RAW,
                    .lossless = FP_CODEC_RAW,
                    .lossless_deep = FP_CODEC_RAW},
        .has_constant_rate = TRUE,
    },
};

static gboolean is_listed(const char *word, const char *list)
{
    g_autofree char *lower = g_ascii_strdown(word, -1);
    g_auto(GStrv) words = g_strsplit(list, " ", -1);

    return g_strv_contains((const char *const *)words, lower);
}

static const FpContainer *find(const char *extension)
{
    for (gsize i = 0; i < G_N_ELEMENTS(containers); i++)
        if (is_listed(extension, containers[i].extensions))
            return &containers[i];
    return NULL;
}

const FpContainer *fp_container_find(const char *extension, GError **error)
{
    const FpContainer *container = find(extension);
    if (container)
        return container;

    g_autoptr(GString) names = g_string_new(NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(containers); i++)
        g_string_append_printf(names, " %s", containers[i].extensions);
    g_set_error(error, FP_ERROR, FP_ERROR_INPUT,
                _("A clip can only be written in one of these formats:%s"), names->str);
    return NULL;
}

const char *fp_container_track_codec(const FpContainer *container, const FpTrack *track)
{
    if (!track->codec)
        return NULL;
    if (track->kind == FP_TRACK_SOUND && container->sound.encoder)
        return is_listed(track->codec, container->sound.copied) ? "copy" : container->sound.encoder;
    if (track->kind != FP_TRACK_SUBTITLES || !container->subtitles.encoder)
        return NULL;
    if (is_listed(track->codec, container->subtitles.copied))
        return "copy";
    return is_listed(track->codec, TEXT_SUBTITLES) ? container->subtitles.encoder : NULL;
}

gboolean fp_video_is_extension(const char *extension)
{
    return find(extension) || is_listed(extension, READ_ONLY_EXTENSIONS);
}

gboolean fp_video_keeps_format(const char *extension)
{
    const FpContainer *container = find(extension);

    return container && !container->has_constant_rate;
}

#define TS_PACKET 188
#define TS_SYNC 0x47
#define TS_PACKETS_SEEN 4

/* Camcorders put four bytes of time before each packet. */
static gboolean is_transport_stream(const char *head, int before_packet)
{
    for (int i = 0; i < TS_PACKETS_SEEN; i++)
        if (head[before_packet + i * (before_packet + TS_PACKET)] != TS_SYNC)
            return FALSE;
    /* A GIF starts with the same byte, and its palette can repeat it. */
    return !g_str_has_prefix(head, "GIF8");
}

/* HEIF, AVIF and Canon's raw photos have MP4's boxes, but another brand. */
static gboolean is_photo_brand(const char *brand)
{
    g_autofree char *name = g_strndup(brand, 4);

    return is_listed(g_strchomp(name),
                     "avif avis avci avcs crx heic heim heis heix hevc hevm hevs hevx mif1 mif2 "
                     "msf1 j2ki jpeg vvic");
}

gboolean fp_video_is_clip(const char *path)
{
    static const struct {
        int offset, length;
        const char *bytes;
    } signatures[] = {
        {.offset = 4, .length = 4, .bytes = "moov"}, /* QuickTime from before there were brands */
        {.offset = 4, .length = 4, .bytes = "mdat"},
        {.offset = 4, .length = 4, .bytes = "wide"},
        {.offset = 0, .length = 4, .bytes = "\x1a\x45\xdf\xa3"}, /* Matroska and WebM */
        {.offset = 8, .length = 4, .bytes = "AVI "},
        {.offset = 0, .length = 4, .bytes = "\0\0\1\xba"},       /* MPEG program stream */
        {.offset = 0, .length = 4, .bytes = "\x30\x26\xb2\x75"}, /* ASF */
        {.offset = 0, .length = 4, .bytes = "\x06\x0e\x2b\x34"}, /* MXF */
        {.offset = 0, .length = 3, .bytes = "\x1f\x07\0"},       /* DV */
        {.offset = 0, .length = 4, .bytes = "FLV\1"},
        {.offset = 0, .length = 4, .bytes = "OggS"},
        {.offset = 0, .length = 4, .bytes = "DKIF"},
        {.offset = 0, .length = 9, .bytes = "YUV4MPEG2"},
        {.offset = 0, .length = 14, .bytes = "nut/multimedia"},
    };
    char head[TS_PACKETS_SEEN * (TS_PACKET + 4)] = {0};

    /* Opening a pipe would wait, and reading it would use it up. */
    FILE *file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? fopen(path, "rb") : NULL;
    if (!file)
        return FALSE;
    gsize size = fread(head, 1, sizeof head, file);
    (void)fclose(file);

    for (gsize i = 0; i < G_N_ELEMENTS(signatures); i++)
        if (size > 0 &&
            memcmp(head + signatures[i].offset, signatures[i].bytes, signatures[i].length) == 0)
            return TRUE;
    if (memcmp(head + 4, "ftyp", 4) == 0)
        return !is_photo_brand(head + 8);
    return is_transport_stream(head, 0) || is_transport_stream(head, 4);
}
