/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a file says of its picture. */
#include "metadata.h"

#include "exif.h"

enum { IPTC_RESOURCE = 0x0404 };

void fp_metadata_clear(FpMetadata *metadata)
{
    g_bytes_unref(metadata->exif);
    g_bytes_unref(metadata->xmp);
    g_bytes_unref(metadata->xmp_extension);
    g_bytes_unref(metadata->iptc);
    g_clear_pointer(&metadata->texts, g_ptr_array_unref);
    *metadata = (FpMetadata){0};
}

static void text_free(gpointer data)
{
    FpText *text = data;
    g_free(text->key);
    g_free(text->language);
    g_free(text->translated_key);
    g_free(text->text);
    g_free(text);
}

void fp_metadata_add_text(FpMetadata *metadata, FpText text)
{
    FpText *copy = g_new(FpText, 1);
    *copy = text;
    if (!metadata->texts)
        metadata->texts = g_ptr_array_new_with_free_func(text_free);
    g_ptr_array_add(metadata->texts, copy);
}

char *fp_text_from_latin1(FpSpan span)
{
    GString *text = g_string_new(NULL);
    for (gsize i = 0; i < span.size; i++)
        g_string_append_unichar(text, span.data[i]);
    return g_string_free(text, FALSE);
}

void fp_metadata_add_comment(FpMetadata *metadata, FpSpan comment)
{
    g_autofree char *raw = g_strndup((const char *)comment.data, comment.size);
    if (raw && *raw)
        fp_metadata_add_text(metadata, (FpText){.key = g_strdup(FP_COMMENT_KEY),
                                                .language = g_strdup(""),
                                                .translated_key = g_strdup(""),
                                                .text = g_utf8_validate(raw, -1, NULL)
                                                            ? g_strdup(raw)
                                                            : fp_text_from_latin1(comment)});
}

char *fp_text_as_comment(const FpText *text)
{
    if (g_ascii_strcasecmp(text->key, FP_COMMENT_KEY) == 0)
        return g_strdup(text->text);
    return g_strconcat(text->key, ": ", text->text, NULL);
}

/* Replaces the first group of the first match. A packet in UTF-16 has none. */
static gboolean replace_in(GBytes **packet, const char *pattern, FpSpan replacement)
{
    const FpSpan old = fp_span(*packet);
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_DOTALL, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    int start = 0, end = 0;
    if (!old.size ||
        !g_regex_match_full(regex, (const char *)old.data, (gssize)old.size, 0, 0, &match, NULL) ||
        !g_match_info_fetch_pos(match, 1, &start, &end))
        return FALSE;

    GByteArray *changed = g_byte_array_new();
    fp_append(changed, old.data, start);
    fp_append_span(changed, replacement);
    fp_append_span(changed, fp_span_from(old, end));
    g_bytes_unref(*packet);
    *packet = g_byte_array_free_to_bytes(changed);
    return TRUE;
}

void fp_metadata_update(FpMetadata *metadata, int width, int height)
{
    if (metadata->exif)
        fp_exif_update(&metadata->exif, width, height);
    if (metadata->xmp)
        replace_in(&metadata->xmp, "tiff:Orientation\\s*(?:=\\s*[\"']|>)\\s*([2-8])",
                   (FpSpan){(const guint8 *)"1", 1});
}

void fp_metadata_join_xmp(FpMetadata *metadata)
{
    g_autoptr(GBytes) extension = g_steal_pointer(&metadata->xmp_extension);
    if (!extension)
        return;

    replace_in(&extension, "^(.*?<rdf:RDF[^>]*>)", (FpSpan){0});
    replace_in(&extension, "(</rdf:RDF>.*)", (FpSpan){0});
    replace_in(&metadata->xmp, "()</rdf:RDF>", fp_span(extension));
    replace_in(&metadata->xmp,
               "(\\w+:HasExtendedXMP\\s*=\\s*[\"']\\w*[\"']|<\\w+:HasExtendedXMP>\\w*<[^>]*>)",
               (FpSpan){0});
}

static int exif_tag_for(const FpText *text, gboolean comment_too)
{
    static const struct {
        const char *key;
        int tag;
    } fields[] = {
        {"Author", FP_TAG_ARTIST},
        {"Copyright", FP_TAG_COPYRIGHT},
        {"Description", FP_TAG_DESCRIPTION},
        {"Software", FP_TAG_SOFTWARE},
        {"Source", FP_TAG_MODEL},
        {"Title", FP_TAG_DOCUMENT_NAME},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(fields); i++)
        if (g_ascii_strcasecmp(text->key, fields[i].key) == 0)
            return fields[i].tag;
    return comment_too && g_ascii_strcasecmp(text->key, FP_COMMENT_KEY) == 0 ? FP_TAG_DESCRIPTION
                                                                             : 0;
}

void fp_metadata_move_texts_to_exif(FpMetadata *metadata, gboolean comment_too)
{
    for (guint i = 0; metadata->texts && i < metadata->texts->len;) {
        const FpText *text = metadata->texts->pdata[i];
        const int tag = exif_tag_for(text, comment_too);
        if (tag && fp_exif_add_text(&metadata->exif, tag, text->text))
            g_ptr_array_remove_index(metadata->texts, i);
        else
            i++;
    }
}

FpSpan fp_resources_find(FpSpan resources, guint number)
{
    /* A signature, a number, a name and the data, the last two padded to even lengths. */
    while (fp_span_starts(resources, "8BIM", 4)) {
        const gsize size_at = 6 + (fp_span_big(resources, 6, 1) + 2) / 2 * 2;
        const guint64 size = fp_span_big(resources, size_at, 4);
        if (fp_span_big(resources, 4, 2) == number)
            return fp_span_part(resources, size_at + 4, size);
        resources = fp_span_from(resources, size_at + 4 + size + size % 2);
    }
    return (FpSpan){0};
}

void fp_resources_append(GByteArray *resources, guint number, FpSpan data)
{
    fp_append(resources, "8BIM", 4);
    fp_append_big(resources, number, 2);
    fp_append_big(resources, 0, 2); /* no name */
    fp_append_big(resources, data.size, 4);
    fp_append_span(resources, data);
    fp_append(resources, "", data.size % 2);
}

GBytes *fp_iptc_from_resources(FpSpan resources)
{
    return fp_span_copy(fp_resources_find(resources, IPTC_RESOURCE));
}

GBytes *fp_iptc_to_resources(GBytes *iptc)
{
    GByteArray *resources = g_byte_array_new();

    fp_resources_append(resources, IPTC_RESOURCE, fp_span(iptc));
    return g_byte_array_free_to_bytes(resources);
}
