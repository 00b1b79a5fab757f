/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads and writes the numbers of binary formats. */
#pragma once

#include <glib.h>
#include <string.h>

/* A view of bytes that belong to something else. */
typedef struct {
    const guint8 *data;
    gsize size;
} FpSpan;

static inline FpSpan fp_span(GBytes *bytes)
{
    return bytes ? (FpSpan){g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)} : (FpSpan){0};
}

/* As much of that part as there is. */
static inline FpSpan fp_span_part(FpSpan span, guint64 at, guint64 size)
{
    return at < span.size ? (FpSpan){span.data + at, MIN(size, span.size - at)} : (FpSpan){0};
}

static inline FpSpan fp_span_from(FpSpan span, guint64 at)
{
    return fp_span_part(span, at, span.size);
}

static inline gboolean fp_span_starts(FpSpan span, const char *prefix, gsize size)
{
    return size <= span.size && memcmp(span.data, prefix, size) == 0;
}

/* NULL if it is empty. */
static inline GBytes *fp_span_copy(FpSpan span)
{
    return span.size ? g_bytes_new(span.data, span.size) : NULL;
}

/* Bytes beyond the end read as 0. */
static inline guint64 fp_span_number(FpSpan span, guint64 at, int length, gboolean big_endian)
{
    const FpSpan part = fp_span_part(span, at, length);
    guint64 value = 0;
    for (gsize i = 0; i < part.size; i++)
        value |= (guint64)part.data[i] << 8 * (big_endian ? length - 1 - i : i);
    return value;
}

static inline guint32 fp_span_big(FpSpan span, guint64 at, int length)
{
    return (guint32)fp_span_number(span, at, length, TRUE);
}

static inline void fp_set_number(guint8 *place, guint32 value, int length, gboolean big_endian)
{
    for (int i = 0; i < length; i++)
        place[i] = value >> 8 * (big_endian ? length - 1 - i : i);
}

static inline void fp_append_number(GByteArray *out, guint32 value, int length, gboolean big_endian)
{
    g_byte_array_set_size(out, out->len + length);
    fp_set_number(out->data + out->len - length, value, length, big_endian);
}

static inline void fp_append_big(GByteArray *out, guint32 value, int length)
{
    fp_append_number(out, value, length, TRUE);
}

static inline void fp_append(GByteArray *out, const void *data, gsize size)
{
    if (size)
        g_byte_array_append(out, data, size);
}

static inline void fp_append_span(GByteArray *out, FpSpan span)
{
    fp_append(out, span.data, span.size);
}

static inline FpSpan fp_span_of_array(const GByteArray *array)
{
    return (FpSpan){array->data, array->len};
}
