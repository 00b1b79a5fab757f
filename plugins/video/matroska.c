/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Just enough Matroska (RFC 9559) to hand ffmpeg bare frames, each with its own time. */
#include "matroska.h"

#include <string.h>

enum {
    EBML = 0x1A45DFA3,
    DOC_TYPE = 0x4282,
    SEGMENT = 0x18538067,
    INFO = 0x1549A966,
    TIMESTAMP_SCALE = 0x2AD7B1,
    TRACKS = 0x1654AE6B,
    TRACK_ENTRY = 0xAE,
    TRACK_NUMBER = 0xD7,
    TRACK_TYPE = 0x83,
    CODEC_ID = 0x86,
    LANGUAGE = 0x22B59C,
    DEFAULT_DURATION = 0x23E383,
    VIDEO = 0xE0,
    PIXEL_WIDTH = 0xB0,
    PIXEL_HEIGHT = 0xBA,
    UNCOMPRESSED_FOURCC = 0x2EB524,
    CLUSTER = 0x1F43B675,
    TIMESTAMP = 0xE7,
    SIMPLE_BLOCK = 0xA3,
};

/* Every size is written in eight bytes, the first of which says so. */
#define SIZE_MARK (G_GUINT64_CONSTANT(1) << 56)
#define UNKNOWN_SIZE (SIZE_MARK - 1)

/* Begins an element, and returns where its contents start. */
static guint open_element(GByteArray *bytes, guint32 id)
{
    guint32 id_bytes = GUINT32_TO_BE(id);
    guint length = (g_bit_storage(id) + 7) / 8;
    guint64 size = GUINT64_TO_BE(SIZE_MARK | UNKNOWN_SIZE);

    g_byte_array_append(bytes, (guint8 *)&id_bytes + sizeof id_bytes - length, length);
    return g_byte_array_append(bytes, (guint8 *)&size, sizeof size)->len;
}

/* Fills in its size: all that was appended since, and `to_come` more. */
static void close_element(GByteArray *bytes, guint start, gsize to_come)
{
    guint64 size = GUINT64_TO_BE(SIZE_MARK | (bytes->len - start + to_come));

    memcpy(bytes->data + start - sizeof size, &size, sizeof size);
}

static void add_bytes(GByteArray *bytes, guint32 id, const void *data, guint size)
{
    guint start = open_element(bytes, id);

    close_element(g_byte_array_append(bytes, data, size), start, 0);
}

static void add_text(GByteArray *bytes, guint32 id, const char *text)
{
    add_bytes(bytes, id, text, (guint)strlen(text));
}

static void add_number(GByteArray *bytes, guint32 id, guint64 number)
{
    guint64 big_endian = GUINT64_TO_BE(number);

    add_bytes(bytes, id, &big_endian, sizeof big_endian);
}

void fp_matroska_begin(GByteArray *bytes, int width, int height, gboolean deep,
                       guint64 usual_duration)
{
    guint header = open_element(bytes, EBML);
    add_text(bytes, DOC_TYPE, "matroska");
    close_element(bytes, header, 0);

    open_element(bytes, SEGMENT);
    guint info = open_element(bytes, INFO);
    add_number(bytes, TIMESTAMP_SCALE, 1);
    close_element(bytes, info, 0);

    guint tracks = open_element(bytes, TRACKS), track = open_element(bytes, TRACK_ENTRY);
    add_number(bytes, TRACK_NUMBER, 1);
    add_number(bytes, TRACK_TYPE, 1); /* video */
    add_text(bytes, CODEC_ID, "V_UNCOMPRESSED");
    add_text(bytes, LANGUAGE, "und");
    add_number(bytes, DEFAULT_DURATION, usual_duration);
    guint video = open_element(bytes, VIDEO);
    add_number(bytes, PIXEL_WIDTH, width);
    add_number(bytes, PIXEL_HEIGHT, height);
    add_text(bytes, UNCOMPRESSED_FOURCC, deep ? "RBA\x40" : "RGBA");
    close_element(bytes, video, 0);
    close_element(bytes, track, 0);
    close_element(bytes, tracks, 0);
}

void fp_matroska_begin_frame(GByteArray *bytes, guint64 time, gsize size)
{
    /* Track 1, at the cluster's own time, a key frame. */
    static const guint8 block_header[] = {0x81, 0, 0, 0x80};

    guint cluster = open_element(bytes, CLUSTER);
    add_number(bytes, TIMESTAMP, time);
    guint block = open_element(bytes, SIMPLE_BLOCK);
    g_byte_array_append(bytes, block_header, sizeof block_header);
    close_element(bytes, block, size);
    close_element(bytes, cluster, size);
}
