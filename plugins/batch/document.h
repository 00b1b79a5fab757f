/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A file's content, whatever its format: pages or frames, each with its own size, samples, colour,
 * orientation and metadata. */
#pragma once

#include "color.h"
#include "metadata.h"
#include "raster.h"

/* The most pixels in a page, and in all the pages of a file. */
#define FP_MAX_PAGE_PIXELS 2e9
#define FP_MAX_FILE_PIXELS 16e9

typedef struct {
    FpRaster *raster; /* frames may share one, each below the last */
    int top, height;  /* its rows there */
    int orientation;  /* as in Exif, 1 to 8: how the rows are to be turned */
    int bits;         /* of a sample, that count */
    double white;     /* the sample that stands for 1 */
    FpColorSpace color;
    double x_dpi, y_dpi; /* 0 if the file does not say */
    FpMetadata metadata;
    struct {
        int count, per_second;
    } delay; /* of a frame */
} FpPage;

typedef struct {
    GPtrArray *pages;
    gboolean is_animation;
    int plays;      /* how often it is shown; 0 for ever */
    int primary;    /* the page that may stand for all; -1 if none may */
    char *original; /* the file, if GIMP read it: it may have layers to keep */
    gboolean is_stripped;
    double n_pixels;
    GPtrArray *notes; /* for the user, of what is left out */
} FpDocument;

FpDocument *fp_document_new(void);
void fp_document_free(FpDocument *document);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpDocument, fp_document_free)

static inline FpPage *fp_document_page(const FpDocument *document, guint index)
{
    return document->pages->pdata[index];
}

/* Counts `count` pages of this size against the limits, before they are decoded. */
gboolean fp_document_admit(FpDocument *document, double width, double height, double count,
                           GError **error);
/* A page with all the rows of `raster`: upright, sRGB, and using the full range of its samples. */
FpPage *fp_document_add_page(FpDocument *document, FpRaster *raster);
/* Says each thing once. */
G_GNUC_PRINTF(2, 3) void fp_document_note(FpDocument *document, const char *format, ...);
/* Drops the metadata. Colour and resolution stay. */
void fp_document_strip(FpDocument *document);
gboolean fp_document_has_one_profile(const FpDocument *document);

/* Its size when it is upright. */
FpRect fp_page_extent(const FpPage *page);
int fp_page_delay_ms(const FpPage *page);
