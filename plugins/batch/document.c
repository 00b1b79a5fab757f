/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A file's content, whatever its format. */
#include "document.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "files.h"

/* Core's own limit. */
#define MAX_SIDE (1 << 20)

static void page_free(gpointer data)
{
    FpPage *page = data;
    fp_raster_unref(page->raster);
    fp_color_clear(&page->color);
    fp_metadata_clear(&page->metadata);
    g_free(page);
}

FpDocument *fp_document_new(void)
{
    FpDocument *document = g_new0(FpDocument, 1);
    document->pages = g_ptr_array_new_with_free_func(page_free);
    document->notes = g_ptr_array_new_with_free_func(g_free);
    document->plays = 1;
    document->primary = -1;
    return document;
}

void fp_document_free(FpDocument *document)
{
    g_ptr_array_unref(document->pages);
    g_ptr_array_unref(document->notes);
    g_free(document->original);
    g_free(document);
}

gboolean fp_document_admit(FpDocument *document, double width, double height, double count,
                           GError **error)
{
    if (width * height > FP_MAX_PAGE_PIXELS || MAX(width, height) > MAX_SIDE)
        return fp_fail(error,
                       _("The picture is too large: it claims %.0f × %.0f pixels, and the limit is "
                         "%.0f megapixels, or %d pixels a side"),
                       width, height, FP_MAX_PAGE_PIXELS / 1e6, MAX_SIDE);

    document->n_pixels += width * height * count;
    return document->n_pixels <= FP_MAX_FILE_PIXELS ||
           fp_fail(error,
                   _("The file is too large: the limit for all its frames or pages is %.0f "
                     "megapixels"),
                   FP_MAX_FILE_PIXELS / 1e6);
}

FpPage *fp_document_add_page(FpDocument *document, FpRaster *raster)
{
    const int bits = 8 * (int)vips_format_sizeof(raster->format);
    FpPage *page = g_new(FpPage, 1);

    *page = (FpPage){
        .raster = fp_raster_ref(raster),
        .height = raster->height,
        .orientation = 1,
        .bits = bits,
        .white = vips_band_format_isfloat(raster->format) ? 1 : exp2(bits) - 1,
        .delay = {1, 10},
    };
    g_ptr_array_add(document->pages, page);
    return page;
}

void fp_document_note(FpDocument *document, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *note = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    if (!g_ptr_array_find_with_equal_func(document->notes, note, g_str_equal, NULL))
        g_ptr_array_add(document->notes, g_steal_pointer(&note));
}

void fp_document_strip(FpDocument *document)
{
    document->is_stripped = TRUE;
    for (guint i = 0; i < document->pages->len; i++)
        fp_metadata_clear(&fp_document_page(document, i)->metadata);
}

gboolean fp_document_has_one_profile(const FpDocument *document)
{
    const FpColorSpace *first = &fp_document_page(document, 0)->color;

    for (guint i = 1; i < document->pages->len; i++) {
        const FpColorSpace *color = &fp_document_page(document, i)->color;
        if (color->curve != first->curve || !color->profile != !first->profile ||
            (color->profile && !g_bytes_equal(color->profile, first->profile)))
            return FALSE;
    }
    return TRUE;
}

FpRect fp_page_extent(const FpPage *page)
{
    if (page->orientation >= 5)
        return (FpRect){0, 0, page->height, page->raster->width};
    return (FpRect){0, 0, page->raster->width, page->height};
}

int fp_page_delay_ms(const FpPage *page)
{
    return (int)lround(1000.0 * page->delay.count / page->delay.per_second);
}
