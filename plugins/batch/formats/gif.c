/* SPDX-License-Identifier: GPL-3.0-or-later */
/* GIF, still or moving. */
#include "animation.h"

enum {
    HEADER_SIZE = 13,
    HEADER_FLAGS = 10,
    DESCRIPTOR_SIZE = 10,
    CONTROL_FLAGS = 3,
    CONTROL_INDEX = 6
};
enum { EXTENSION = '!', FRAME = ',', TRAILER = ';' };
enum {
    HAS_PALETTE = 0x80,
    PALETTE_DEPTH = 7,
    HAS_TRANSPARENCY = 1,
    DISPOSAL = 7 << 2,
    THEN_CLEAR = 2 << 2
};

static gsize palette_size(guint32 flags)
{
    return flags & HAS_PALETTE ? 6U << (flags & PALETTE_DEPTH) : 0;
}

static gsize first_block(FpSpan file)
{
    return HEADER_SIZE + palette_size(fp_span_big(file, HEADER_FLAGS, 1));
}

/* A frame or an extension ends with a chain of counted runs. Stray bytes are passed over. */
static gsize next_block(FpSpan file, gsize at)
{
    if (file.data[at] == FRAME)
        at += DESCRIPTOR_SIZE + palette_size(fp_span_big(file, at + DESCRIPTOR_SIZE - 1, 1)) + 1;
    else if (file.data[at] == EXTENSION)
        at += 2;
    else
        return at + 1;
    while (at < file.size && file.data[at])
        at += 1 + file.data[at];
    return at + 1;
}

/* Viewers clear a frame to transparent. libvips does so only if that frame has a transparent
 * colour, so it is given one that its palette is too small to use. */
static void make_clearable(GByteArray *gif, gsize control, gsize frame)
{
    const guint32 own = gif->data[frame + DESCRIPTOR_SIZE - 1];
    const guint32 palette = own & HAS_PALETTE ? own : gif->data[HEADER_FLAGS];
    guint8 *flags = gif->data + control + CONTROL_FLAGS;

    if ((*flags & (DISPOSAL | HAS_TRANSPARENCY)) == THEN_CLEAR &&
        (palette & PALETTE_DEPTH) != PALETTE_DEPTH) {
        *flags |= HAS_TRANSPARENCY;
        gif->data[control + CONTROL_INDEX] = G_MAXUINT8;
    }
}

/* Returns FALSE if the file is cut short, of which libvips would show what there is, without a
 * word. Some encoders leave out the trailer, so it may end after a whole frame. */
static gboolean mend(GByteArray *gif)
{
    const FpSpan file = fp_span_of_array(gif);
    gboolean has_transparency = FALSE;
    guint8 block = 0;

    for (gsize at = first_block(file), control = 0, next; at < file.size; at = next) {
        block = file.data[at];
        if (block == TRAILER)
            return TRUE;
        if ((next = next_block(file, at)) > file.size)
            return FALSE;
        if (fp_span_starts(fp_span_from(file, at), "!\xf9\x04", 3))
            control = at;
        has_transparency |= control && file.data[control + CONTROL_FLAGS] & HAS_TRANSPARENCY;
        if (block == FRAME && has_transparency)
            make_clearable(gif, control, at);
    }
    fp_append_big(gif, TRAILER, 1);
    return block == FRAME;
}

gboolean fp_read_gif(FpDocument *document, const FpInputFile *input, GError **error)
{
    if (!fp_document_admit(&(FpDocument){0}, (double)fp_span_number(input->bytes, 6, 2, FALSE),
                           (double)fp_span_number(input->bytes, 8, 2, FALSE), 1, error))
        return FALSE;
    g_autoptr(GByteArray) gif = g_byte_array_new();
    fp_append_span(gif, fp_span_part(input->bytes, 0, G_MAXINT));
    if (!mend(gif))
        return fp_fail(error, _("The file is truncated"));

    g_autoptr(FpImage) image =
        fp_input_load_bytes(input, fp_span_of_array(gif), error, "n", -1, "access",
                            VIPS_ACCESS_SEQUENTIAL, "fail_on", VIPS_FAIL_ON_TRUNCATED, NULL);
    FpPage *first = image ? fp_decode_frames(document, image, error) : NULL;
    const char *comment = NULL;
    if (first && vips_image_get_typeof(image, "gif-comment") &&
        vips_image_get_string(image, "gif-comment", &comment) == 0)
        fp_metadata_add_comment(&first->metadata,
                                (FpSpan){(const guint8 *)comment, strlen(comment)});
    return first != NULL;
}

static void put_comment(FpOutputFile *output, const FpText *text)
{
    g_autofree char *comment = fp_text_as_comment(text);
    const FpSpan whole = {(guint8 *)comment, strlen(comment)};

    fp_output_put(output, (FpSpan){(const guint8 *)"!\xfe", 2});
    for (gsize at = 0; at < whole.size; at += G_MAXUINT8) {
        const FpSpan block = fp_span_part(whole, at, G_MAXUINT8);
        fp_output_put(output, (FpSpan){(guint8[]){block.size}, 1});
        fp_output_put(output, block);
    }
    fp_output_put(output, (FpSpan){(guint8[]){0}, 1});
}

gboolean fp_write_gif(FpDocument *document, FpOutputFile *output, GError **error)
{
    const GPtrArray *texts = fp_document_page(document, 0)->metadata.texts;
    g_autoptr(FpImage) image = fp_join_frames(document, error);
    /* Error diffusion would make an animation crawl. */
    const double dither = document->pages->len == 1;
    g_autoptr(GBytes) gif =
        image ? fp_output_encode(image, output, error, "dither", dither, NULL) : NULL;
    if (!gif)
        return FALSE;

    fp_output_put(output, fp_span_part(fp_span(gif), 0, g_bytes_get_size(gif) - 1));
    for (guint i = 0; texts && i < texts->len; i++)
        put_comment(output, texts->pdata[i]);
    fp_output_put(output, (FpSpan){(guint8[]){TRAILER}, 1});
    return TRUE;
}
