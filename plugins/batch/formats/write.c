/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Fits a document to a format, and hands its pages to the savers of libvips. */
#include <errno.h>
#include <glib/gstdio.h>
#include <math.h>

#include "batch/exif.h"
#include "codecs.h"

static const FpFormat *choose_format(const char *extension)
{
    static FpFormat left_to_gimp;
    const FpFormat *format = fp_format_named(extension);
    if (format && (!format->saver || fp_image_can(format->saver)))
        return format;

    left_to_gimp = format ? *format : (FpFormat){.name = "", .bits = 8};
    left_to_gimp.traits = (left_to_gimp.traits & ~FP_FRAMES) | FP_THROUGH_GIMP;
    left_to_gimp.write = fp_write_with_gimp;
    return &left_to_gimp;
}

static gboolean fit_pages(FpDocument *document, FpTraits traits, GError **error)
{
    GPtrArray *pages = document->pages;
    if (pages->len == 1 ||
        (traits & FP_FRAMES && (document->is_animation || !(traits & FP_ONLY_MOVING))))
        return TRUE;

    if (traits & FP_PAGES) {
        if (document->is_animation && !(traits & FP_LAYERS))
            fp_document_note(document, _("Its frames become pages, which are not played"));
        return TRUE;
    }
    if (document->primary < 0)
        return fp_fail(error,
                       _("The output's format cannot hold the file's %u frames or pages; gif, "
                         "webp, tif and xcf can"),
                       pages->len);

    fp_document_note(document, _("Only the main one of its %u pictures is written"), pages->len);
    g_ptr_array_remove_range(pages, 0, document->primary);
    g_ptr_array_set_size(pages, 1);
    document->primary = 0;
    return TRUE;
}

static void drop(GBytes **block, const char *name, GPtrArray *lost)
{
    if (*block)
        g_ptr_array_add(lost, g_strdup(name));
    g_clear_pointer(block, g_bytes_unref);
}

static void fit_metadata(FpDocument *document, FpPage *page, FpTraits traits)
{
    FpMetadata *metadata = &page->metadata;
    g_autoptr(GPtrArray) lost = g_ptr_array_new_with_free_func(g_free);
    const gboolean has_resolution = page->x_dpi && fabs(page->x_dpi - FP_USUAL_DPI) > 0.1;

    if (traits & FP_EXIF && !(traits & FP_TEXTS))
        fp_metadata_move_texts_to_exif(metadata, !(traits & FP_COMMENTS));
    if (has_resolution && traits & FP_EXIF && !(traits & FP_RESOLUTION))
        fp_exif_add_resolution(&metadata->exif, page->x_dpi, page->y_dpi);
    /* Only JPEG has both. */
    if (!(traits & FP_XMP && traits & FP_COMMENTS))
        fp_metadata_join_xmp(metadata);

    if (!(traits & FP_EXIF))
        drop(&metadata->exif, "Exif", lost);
    if (!(traits & FP_XMP))
        drop(&metadata->xmp, "XMP", lost);
    if (!(traits & FP_IPTC))
        drop(&metadata->iptc, "IPTC", lost);
    if (has_resolution && !(traits & (FP_EXIF | FP_RESOLUTION)))
        g_ptr_array_add(lost, g_strdup(_("resolution")));
    if (metadata->texts && !(traits & (FP_TEXTS | FP_COMMENTS))) {
        if (metadata->texts->len)
            g_ptr_array_add(lost, g_strdup(_("text")));
        g_clear_pointer(&metadata->texts, g_ptr_array_unref);
    }

    g_ptr_array_add(lost, NULL);
    g_autofree char *list = g_strjoinv(", ", (char **)lost->pdata);
    if (*list)
        fp_document_note(document, _("Left out, as the output's format cannot hold it: %s"), list);
}

gboolean fp_document_fit(FpDocument *document, FpOutputFile *output, GError **error)
{
    if (!*output->extension)
        return fp_fail(error,
                       _("The name has no extension to tell the output's format; give a format"));

    output->format = choose_format(output->extension);
    const FpTraits traits = output->format->traits;
    if (!fit_pages(document, traits, error))
        return FALSE;
    for (guint i = 0; i < document->pages->len; i++) {
        const gboolean has_own = i == 0 || traits & FP_PAGES;
        fit_metadata(document, fp_document_page(document, i), has_own ? traits : FP_RESOLUTION);
    }
    return TRUE;
}

gboolean fp_document_write(FpDocument *document, FpOutputFile *output, GError **error)
{
    if (!(output->stream = g_fopen(output->path, "w+b")))
        return fp_fail_with_errno(error);

    vips_error_clear();
    g_autoptr(GError) failure = NULL;
    const gboolean written = output->format->write(document, output, &failure);
    if (fclose(output->stream) != 0 && !output->write_error)
        output->write_error = errno;

    /* That is the cause of whatever a saver says. */
    errno = output->write_error;
    if (errno)
        return fp_fail_with_errno(error);
    if (!written)
        g_propagate_error(error, g_steal_pointer(&failure));
    return written;
}

void fp_output_put(FpOutputFile *output, FpSpan bytes)
{
    if (bytes.size && !output->write_error &&
        fwrite(bytes.data, bytes.size, 1, output->stream) != 1)
        output->write_error = errno;
}

VipsImage *fp_page_image(const FpPage *page)
{
    return fp_raster_image(page->raster, page->x_dpi ? page->x_dpi : FP_USUAL_DPI,
                           page->y_dpi ? page->y_dpi : FP_USUAL_DPI);
}

VipsImage *fp_frame_image(const FpDocument *document, guint index, GError **error)
{
    const FpPage *page = fp_document_page(document, index);
    int width = page->raster->width, height = page->height;
    gboolean needs_alpha = FALSE;

    for (guint i = 0; i < document->pages->len; i++) {
        const FpRaster *other = fp_document_page(document, i)->raster;
        needs_alpha |= fp_raster_has_alpha(other) || other->width != page->raster->width ||
                       other->height != page->height;
        width = MAX(width, other->width);
        height = MAX(height, other->height);
    }

    g_autoptr(FpImage) own = fp_page_image(page);
    g_autoptr(FpImage) with_alpha = NULL;
    VipsImage *frame = NULL;
    if ((needs_alpha && !fp_raster_has_alpha(page->raster) &&
         vips_bandjoin_const1(own, &with_alpha, page->white, NULL)) ||
        vips_embed(with_alpha ? with_alpha : own, &frame, 0, 0, width, height, NULL))
        fp_image_fail(error);
    return frame;
}

typedef struct {
    FpOutputFile *output;
    gsize before; /* how many bytes are still to pass before the insert */
    FpSpan insert;
} Splice;

static gint64 on_write(G_GNUC_UNUSED VipsTargetCustom *target, const void *data, gint64 size,
                       gpointer user_data)
{
    Splice *splice = user_data;
    const FpSpan bytes = {data, size};
    const FpSpan head = fp_span_part(bytes, 0, splice->before);

    fp_output_put(splice->output, head);
    splice->before -= head.size;
    if (splice->before == 0) {
        fp_output_put(splice->output, splice->insert);
        splice->insert = (FpSpan){0};
    }
    fp_output_put(splice->output, fp_span_from(bytes, head.size));
    return splice->output->write_error ? -1 : size;
}

gboolean fp_output_save(VipsImage *image, FpOutputFile *output, gsize offset, FpSpan insert,
                        GError **error, ...)
{
    Splice splice = {output, offset, insert};
    VipsTargetCustom *target = vips_target_custom_new();
    g_signal_connect(target, "write", G_CALLBACK(on_write), &splice);

    va_list options;
    va_start(options, error);
    const int status = vips_call_split(output->format->saver, options, image, target);
    va_end(options);
    g_object_unref(target);
    return status == 0 || fp_image_fail(error);
}

GBytes *fp_output_encode(VipsImage *image, const FpOutputFile *output, GError **error, ...)
{
    VipsTarget *target = vips_target_new_to_memory();
    VipsBlob *blob = NULL;

    va_list options;
    va_start(options, error);
    if (vips_call_split(output->format->saver, options, image, target) == 0)
        g_object_get(target, "blob", &blob, NULL);
    va_end(options);
    g_object_unref(target);

    if (!blob) {
        fp_image_fail(error);
        return NULL;
    }
    const VipsArea *area = VIPS_AREA(blob);
    return g_bytes_new_with_free_func(area->data, area->length, (GDestroyNotify)vips_area_unref,
                                      blob);
}
