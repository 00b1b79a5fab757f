/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Exif, which is a TIFF file without pixels.
 *
 * A block is changed in place or added to, and never laid out afresh: makers' notes point into it,
 * and libexif would drop the tags that it does not know. Any block may be damaged. */
#pragma once

#include "bytes.h"

enum {
    FP_TAG_DOCUMENT_NAME = 0x010d,
    FP_TAG_DESCRIPTION = 0x010e,
    FP_TAG_MODEL = 0x0110,
    FP_TAG_ORIENTATION = 0x0112,
    FP_TAG_PAGE_NAME = 0x011d,
    FP_TAG_SOFTWARE = 0x0131,
    FP_TAG_ARTIST = 0x013b,
    FP_TAG_COPYRIGHT = 0x8298,
    FP_TAG_EXIF_DIRECTORY = 0x8769,
    FP_TAG_GPS_DIRECTORY = 0x8825,
};

enum { FP_FIELD_BYTE = 1, FP_FIELD_ASCII, FP_FIELD_SHORT, FP_FIELD_LONG, FP_FIELD_RATIONAL };

/* A directory of a block, or of a whole TIFF file. */
typedef struct {
    FpSpan file;
    guint64 at;
} FpDirectory;

typedef struct {
    int tag, type;
    guint32 count;
    FpSpan value; /* empty if there is no such field, or it is damaged */
} FpField;

gboolean fp_exif_is_big_endian(FpSpan file);
FpDirectory fp_exif_first(FpSpan file);
int fp_directory_size(FpDirectory directory);
FpField fp_directory_field(FpDirectory directory, int index);
FpField fp_directory_find(FpDirectory directory, int tag);
/* The one that the field with this tag points to. It has no fields if there is none. */
FpDirectory fp_directory_child(FpDirectory directory, int tag);
/* Appends it and its children to `out`, which will lie at `base` in a file of that byte order.
 * Returns its offset in that file. */
guint32 fp_directory_write(FpDirectory directory, GByteArray *out, guint32 base,
                           gboolean big_endian);

/* A block without the prefix that some formats put before it; NULL if it is no block. */
GBytes *fp_exif_from_span(FpSpan span);
/* What a TIFF's page says of the photo, and not of its pixels; NULL if nothing. With `nameless`,
 * the names of the document and the page are left out. */
GBytes *fp_exif_from_page(FpDirectory page, gboolean nameless);
/* Whether a field of the first directory is of that sort. */
gboolean fp_field_describes_photo(FpField field);

int fp_exif_orientation(GBytes *exif);
/* 0 if it does not say. */
void fp_exif_resolution(GBytes *exif, double *x_dpi, double *y_dpi);
/* Whether it says, as cameras do in place of a profile, that the colours are Adobe RGB. */
gboolean fp_exif_says_adobe_rgb(GBytes *exif);
/* For the picture turned upright and filtered, which the thumbnail no longer shows. */
void fp_exif_update(GBytes **exif, int width, int height);
/* These create the block if there is none, and leave what it already says. The first returns
 * whether it now holds this text. */
gboolean fp_exif_add_text(GBytes **exif, int tag, const char *text);
void fp_exif_add_resolution(GBytes **exif, double x_dpi, double y_dpi);
