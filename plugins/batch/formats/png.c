/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads and writes PNG. */
#include "png-chunks.h"

#include <math.h>
#include <zlib.h>

#include "batch/exif.h"

gboolean fp_chunk_next(FpSpan file, FpChunk *chunk)
{
    if (fp_chunk_is(*chunk, "IEND"))
        return FALSE;
    const gsize at = chunk->whole.data ? chunk->whole.data + chunk->whole.size - file.data
                                       : FP_PNG_SIGNATURE_SIZE;
    const guint64 size = fp_span_big(file, at, 4);
    if (at + size + FP_PNG_FRAMING > file.size)
        return FALSE;
    *chunk = (FpChunk){.whole = fp_span_part(file, at, size + FP_PNG_FRAMING),
                       .data = fp_span_part(file, at + 8, size)};
    return TRUE;
}

gboolean fp_chunk_is(FpChunk chunk, const char *type)
{
    return fp_span_starts(fp_span_from(chunk.whole, 4), type, 4);
}

gboolean fp_chunk_is_intact(FpChunk chunk)
{
    return chunk.whole.size && crc32_z(0, chunk.whole.data + 4, chunk.data.size + 4) ==
                                   fp_span_big(chunk.whole, chunk.whole.size - 4, 4);
}

FpChunk fp_chunk_find(FpSpan file, const char *type)
{
    for (FpChunk chunk = {0}; fp_chunk_next(file, &chunk);)
        if (fp_chunk_is(chunk, type))
            return chunk;
    return (FpChunk){0};
}

void fp_chunk_append(GByteArray *out, const char *type, FpSpan head, FpSpan body)
{
    fp_append_big(out, head.size + body.size, 4);
    const guint start = out->len;
    fp_append(out, type, 4);
    fp_append_span(out, head);
    fp_append_span(out, body);
    fp_append_big(out, crc32_z(0, out->data + start, out->len - start), 4);
}

GByteArray *fp_png_begin_like(FpSpan file, guint32 width, guint32 height)
{
    GByteArray *png = g_byte_array_new();
    guint8 size[8];

    fp_set_number(size, width, 4, TRUE);
    fp_set_number(size + 4, height, 4, TRUE);
    fp_append(png, FP_PNG_SIGNATURE, FP_PNG_SIGNATURE_SIZE);
    fp_chunk_append(png, "IHDR", (FpSpan){size, sizeof size},
                    fp_span_from(fp_chunk_find(file, "IHDR").data, sizeof size));
    for (FpChunk chunk = {0}; fp_chunk_next(file, &chunk) && !fp_chunk_is(chunk, "IDAT");)
        if (fp_chunk_is(chunk, "PLTE") || fp_chunk_is(chunk, "tRNS"))
            fp_append_span(png, chunk.whole);
    return png;
}

VipsImage *fp_png_finish(const FpInputFile *input, GByteArray *png, GError **error)
{
    fp_chunk_append(png, "IEND", (FpSpan){0}, (FpSpan){0});
    return fp_input_load_bytes(input, fp_span_of_array(png), error, "access",
                               VIPS_ACCESS_SEQUENTIAL, "fail_on", VIPS_FAIL_ON_TRUNCATED, NULL);
}

/* libvips does not check the sums. A chunk whose type starts in lower case can be done without.
 * The file is `regular` if it ends as it should, and has no chunk that libpng may stumble over. */
static gboolean check_chunks(FpDocument *document, FpSpan file, gboolean *regular, GError **error)
{
    enum { MAX_TEXTS = 40, MAX_CHUNK = 1 << 20 };
    FpChunk chunk = {0};
    int n_texts = 0;

    *regular = TRUE;
    while (fp_chunk_next(file, &chunk)) {
        const gboolean is_needed =
            g_ascii_isupper(fp_span_big(chunk.whole, 4, 1)) || fp_chunk_is(chunk, "fdAT");
        if (!fp_chunk_is_intact(chunk)) {
            if (is_needed && !fp_chunk_is(chunk, "IEND"))
                return fp_fail_as_damaged(error, _("a checksum is wrong"));
            fp_document_note(document, _("Some of its metadata is damaged, and is left out"));
            *regular = FALSE;
        }
        n_texts += fp_span_big(chunk.whole, 6, 1) == 'X';
        *regular &= n_texts < MAX_TEXTS && (is_needed || chunk.data.size < MAX_CHUNK);
    }
    *regular &= fp_chunk_is(chunk, "IEND");
    return TRUE;
}

static gboolean read_still(FpDocument *document, const FpInputFile *input, gboolean regular,
                           GError **error)
{
    const FpSpan file = input->bytes, header = fp_chunk_find(file, "IHDR").data;
    g_autoptr(GByteArray) bare = NULL;
    g_autoptr(FpImage) image = NULL;

    if (regular || file.size > G_MAXINT) {
        image = fp_input_load(input, error, "access", VIPS_ACCESS_SEQUENTIAL, "fail_on",
                              VIPS_FAIL_ON_TRUNCATED, NULL);
    } else {
        bare = fp_png_begin_like(file, fp_span_big(header, 0, 4), fp_span_big(header, 4, 4));
        for (FpChunk chunk = {0}; fp_chunk_next(file, &chunk);)
            if (fp_chunk_is(chunk, "IDAT"))
                fp_append_span(bare, chunk.whole);
        image = fp_png_finish(input, bare, error);
    }
    return image && fp_decode_page(document, image, error);
}

/* PNG counts whole pixels a metre, so 300 an inch would come back as 299.9994. */
static double dpi_of(double per_metre)
{
    const double dpi = per_metre * 0.0254;
    return round(round(dpi) / 0.0254) == per_metre ? round(dpi) : dpi;
}

/* Without a unit, it gives only the shape of a pixel. */
static void take_resolution(FpPage *page, FpSpan file)
{
    const FpSpan density = fp_chunk_find(file, "pHYs").data;
    const double x = fp_span_big(density, 0, 4), y = fp_span_big(density, 4, 4);

    if (!x || !y) {
        fp_exif_resolution(page->metadata.exif, &page->x_dpi, &page->y_dpi);
        return;
    }
    const gboolean has_unit = fp_span_big(density, 8, 1) != 0;
    page->x_dpi = has_unit ? dpi_of(x) : FP_USUAL_DPI;
    page->y_dpi = has_unit ? dpi_of(y) : FP_USUAL_DPI * y / x;
}

gboolean fp_read_png(FpDocument *document, const FpInputFile *input, GError **error)
{
    const FpSpan file = input->bytes, header = fp_chunk_find(file, "IHDR").data;
    gboolean regular = TRUE;

    if (!fp_document_admit(&(FpDocument){0}, fp_span_big(header, 0, 4), fp_span_big(header, 4, 4),
                           1, error) ||
        !check_chunks(document, file, &regular, error) ||
        !(fp_chunk_find(file, "acTL").data.size ? fp_read_apng(document, input, error)
                                                : read_still(document, input, regular, error)))
        return FALSE;

    FpPage *first = fp_document_page(document, 0);
    fp_png_take_color(document, first, file);
    fp_png_take_metadata(document, &first->metadata, file);
    first->orientation = fp_exif_orientation(first->metadata.exif);
    take_resolution(first, file);
    for (guint i = 1; i < document->pages->len; i++) {
        fp_color_copy(&fp_document_page(document, i)->color, &first->color);
        fp_document_page(document, i)->orientation = first->orientation;
    }
    return TRUE;
}

gboolean fp_write_png(FpDocument *document, FpOutputFile *output, GError **error)
{
    if (document->pages->len > 1)
        return fp_write_apng(document, output, error);

    const FpPage *page = fp_document_page(document, 0);
    g_autoptr(FpImage) image = fp_page_image(page);
    g_autoptr(GByteArray) chunks = fp_png_describe(page);
    return fp_output_save(image, output,
                          FP_PNG_SIGNATURE_SIZE + FP_PNG_HEADER_SIZE + FP_PNG_FRAMING,
                          fp_span_of_array(chunks), error, "strip", TRUE, "filter",
                          VIPS_FOREIGN_PNG_FILTER_ALL, NULL);
}
