/* SPDX-License-Identifier: GPL-3.0-or-later */
/* PNG's chunks of colour, text, Exif, XMP and IPTC. */
#include <zlib.h>

#include "batch/exif.h"
#include "png-chunks.h"

#define XMP_KEY "XML:com.adobe.xmp"
/* How ImageMagick, GIMP and ExifTool store other blocks: a name, a length, and hexadecimal. */
#define RAW_KEY "Raw profile type "

/* Of all that a file's chunks inflate to. */
#define MAX_INFLATED ((gsize)128 << 20)

static GBytes *inflate_within(FpSpan packed, gsize *allowance)
{
    g_autoptr(GByteArray) out = g_byte_array_new();
    z_stream stream = {.next_in = (Bytef *)packed.data, .avail_in = packed.size};
    int status = inflateInit(&stream);

    while (status == Z_OK && out->len < *allowance) {
        guint8 block[16384];
        stream.next_out = block;
        stream.avail_out = sizeof block;
        status = inflate(&stream, Z_NO_FLUSH);
        fp_append(out, block, sizeof block - stream.avail_out);
    }
    inflateEnd(&stream);
    *allowance -= MIN(*allowance, out->len);
    return status == Z_STREAM_END ? g_byte_array_free_to_bytes(g_steal_pointer(&out)) : NULL;
}

/* Takes a string and its zero off the front. */
static FpSpan take_string(FpSpan *rest)
{
    const FpSpan string = {rest->data,
                           rest->size ? strnlen((const char *)rest->data, rest->size) : 0};
    *rest = fp_span_from(*rest, string.size + 1);
    return string;
}

static FpSpan find_intact(FpSpan file, const char *type)
{
    const FpChunk chunk = fp_chunk_find(file, type);
    return fp_chunk_is_intact(chunk) ? chunk.data : (FpSpan){0};
}

static void take_gamma_and_primaries(FpPage *page, FpSpan file)
{
    const double unit = 100000;
    const guint32 gamma = fp_span_big(find_intact(file, "gAMA"), 0, 4);
    const FpSpan points = find_intact(file, "cHRM");
    FpPrimaries primaries;
    double *const places[] = {primaries.white, primaries.red, primaries.green, primaries.blue};

    if (gamma)
        fp_color_set_gamma(&page->color, unit / gamma);
    for (int i = 0; i < 8; i++)
        places[i / 2][i % 2] = fp_span_big(points, 4 * i, 4) / unit;
    if (points.size && page->raster->bands >= 3)
        fp_color_set_primaries(&page->color, &primaries);
}

/* In the specification's order of precedence. */
void fp_png_take_color(FpDocument *document, FpPage *page, FpSpan file)
{
    const FpSpan codes = find_intact(file, "cICP");
    FpSpan profile = find_intact(file, "iCCP");

    if (codes.size == 4) {
        fp_take_codes(document, page, codes.data[0], codes.data[1]);
    } else if (profile.size) {
        take_string(&profile);
        g_autoptr(GBytes) icc = inflate_within(fp_span_from(profile, 1), &(gsize){MAX_INFLATED});
        g_autoptr(GBytes) none = g_bytes_new(NULL, 0);
        fp_take_profile(document, page, icc ? icc : none);
    } else if (!find_intact(file, "sRGB").size) {
        take_gamma_and_primaries(page, file);
    }
}

static char *from_utf8(FpSpan span)
{
    return span.size ? g_utf8_make_valid((const char *)span.data, (gssize)span.size) : g_strdup("");
}

static GBytes *decode_raw(FpSpan text)
{
    GByteArray *bytes = g_byte_array_new();
    int lines = 0, high = -1;

    for (gsize i = 0; i < text.size; i++) {
        const int digit = lines >= 3 ? g_ascii_xdigit_value((char)text.data[i]) : -1;
        lines += text.data[i] == '\n';
        if (digit >= 0 && high >= 0)
            fp_append_big(bytes, high << 4 | digit, 1);
        if (digit >= 0)
            high = high < 0 ? digit : -1;
    }
    return g_byte_array_free_to_bytes(bytes);
}

/* Returns FALSE for a key that names no block. */
static gboolean take_block(FpMetadata *metadata, const char *key, FpSpan text)
{
    const char *type = g_str_has_prefix(key, RAW_KEY) ? key + strlen(RAW_KEY) : NULL;
    g_autoptr(GBytes) raw = type ? decode_raw(text) : NULL;
    const FpSpan block = type ? fp_span(raw) : text;
    GBytes **place = NULL, *value = NULL;

    if (g_strcmp0(key, XMP_KEY) == 0 || g_strcmp0(type, "xmp") == 0) {
        place = &metadata->xmp;
        value = fp_span_copy(block);
    } else if (g_strcmp0(type, "iptc") == 0 || g_strcmp0(type, "8bim") == 0) {
        place = &metadata->iptc;
        value =
            fp_span_starts(block, "8BIM", 4) ? fp_iptc_from_resources(block) : fp_span_copy(block);
    } else if (type && (value = fp_exif_from_span(block))) {
        place = &metadata->exif;
    }
    if (place && !*place)
        *place = g_steal_pointer(&value);
    g_bytes_unref(value);
    return place != NULL;
}

static gboolean take_text(FpMetadata *metadata, FpChunk chunk, gsize *allowance)
{
    const gboolean is_international = fp_chunk_is(chunk, "iTXt");
    FpSpan rest = chunk.data, language = {0}, translated_key = {0};
    g_autofree char *key = fp_text_from_latin1(take_string(&rest));
    gboolean is_packed = fp_chunk_is(chunk, "zTXt");

    if (is_international) {
        is_packed = fp_span_big(rest, 0, 1) != 0;
        rest = fp_span_from(rest, 2);
        language = take_string(&rest);
        translated_key = take_string(&rest);
    } else if (is_packed) {
        rest = fp_span_from(rest, 1);
    }
    g_autoptr(GBytes) inflated = is_packed ? inflate_within(rest, allowance) : NULL;
    if (is_packed && !inflated)
        return FALSE;

    const FpSpan text = is_packed ? fp_span(inflated) : rest;
    if (!take_block(metadata, key, text))
        fp_metadata_add_text(
            metadata,
            (FpText){.key = g_steal_pointer(&key),
                     .language = from_utf8(language),
                     .translated_key = from_utf8(translated_key),
                     .text = is_international ? from_utf8(text) : fp_text_from_latin1(text)});
    return TRUE;
}

void fp_png_take_metadata(FpDocument *document, FpMetadata *metadata, FpSpan file)
{
    gsize allowance = MAX_INFLATED;

    metadata->exif = fp_exif_from_span(find_intact(file, "eXIf"));
    for (FpChunk chunk = {0}; fp_chunk_next(file, &chunk);)
        if ((fp_chunk_is(chunk, "tEXt") || fp_chunk_is(chunk, "zTXt") ||
             fp_chunk_is(chunk, "iTXt")) &&
            fp_chunk_is_intact(chunk) && !take_text(metadata, chunk, &allowance))
            fp_document_note(document, _("Some of its metadata is damaged, and is left out"));
}

/* The key, its zero, and the method of compression. */
static void add_packed(GByteArray *out, const char *type, const char *key, FpSpan body)
{
    uLongf size = compressBound(body.size);
    g_autofree guint8 *packed = g_malloc(size);
    g_autofree char *head = g_strdup_printf("%s%c", key, 0);

    compress(packed, &size, body.data, body.size);
    fp_chunk_append(out, type, (FpSpan){(guint8 *)head, strlen(key) + 2}, (FpSpan){packed, size});
}

static char *to_latin1(const char *text)
{
    return g_convert(text, -1, "ISO-8859-1", "UTF-8", NULL, NULL, NULL);
}

static void add_international(GByteArray *out, const char *key, const char *language,
                              const char *translated_key, FpSpan text)
{
    g_autoptr(GByteArray) head = g_byte_array_new();

    fp_append(head, key, strlen(key) + 1);
    fp_append_big(head, 0, 2);
    fp_append(head, language, strlen(language) + 1);
    fp_append(head, translated_key, strlen(translated_key) + 1);
    fp_chunk_append(out, "iTXt", fp_span_of_array(head), text);
}

static void add_text(GByteArray *out, const FpText *text)
{
    g_autofree char *key = to_latin1(text->key);
    g_autofree char *plain =
        *text->language || *text->translated_key ? NULL : to_latin1(text->text);

    if (plain)
        fp_chunk_append(out, "tEXt", (FpSpan){(guint8 *)key, strlen(key) + 1},
                        (FpSpan){(guint8 *)plain, strlen(plain)});
    else
        add_international(out, key, text->language, text->translated_key,
                          (FpSpan){(guint8 *)text->text, strlen(text->text)});
}

static void add_iptc(GByteArray *out, GBytes *iptc)
{
    g_autoptr(GBytes) resources = fp_iptc_to_resources(iptc);
    const FpSpan block = fp_span(resources);
    g_autoptr(GString) text = g_string_new(NULL);

    g_string_printf(text, "\nIPTC profile\n%8zu", block.size);
    for (gsize i = 0; i < block.size; i++)
        g_string_append_printf(text, i % 36 ? "%02x" : "\n%02x", block.data[i]);
    g_string_append_c(text, '\n');
    add_packed(out, "zTXt", RAW_KEY "iptc", (FpSpan){(guint8 *)text->str, text->len});
}

GByteArray *fp_png_describe(const FpPage *page)
{
    const FpMetadata *metadata = &page->metadata;
    GByteArray *out = g_byte_array_new();

    if (page->color.profile)
        add_packed(out, "iCCP", "ICC profile", fp_span(page->color.profile));
    if (metadata->exif)
        fp_chunk_append(out, "eXIf", (FpSpan){0}, fp_span(metadata->exif));
    if (metadata->xmp)
        add_international(out, XMP_KEY, "", "", fp_span(metadata->xmp));
    if (metadata->iptc)
        add_iptc(out, metadata->iptc);
    for (guint i = 0; metadata->texts && i < metadata->texts->len; i++)
        add_text(out, metadata->texts->pdata[i]);
    return out;
}
