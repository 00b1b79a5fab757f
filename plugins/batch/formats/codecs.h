/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The readers and writers of the table of formats, and what they share. */
#pragma once

#include <glib/gi18n-lib.h>

#include "format.h"

/* What programs assume where a file gives none. */
#define FP_USUAL_DPI 72

FpReader fp_read_jpeg, fp_read_png, fp_read_tiff, fp_read_heif, fp_read_jxl, fp_read_gif,
    fp_read_webp, fp_read_pnm, fp_read_pdf, fp_read_plain, fp_read_bmp, fp_read_tga, fp_read_exr,
    fp_read_with_gimp;
FpWriter fp_write_jpeg, fp_write_png, fp_write_tiff, fp_write_heif, fp_write_jxl, fp_write_gif,
    fp_write_webp, fp_write_pnm, fp_write_plain, fp_write_bmp, fp_write_tga, fp_write_with_gimp;

gboolean fp_gimp_is_installed(void);
/* The same as fp_document_read(), into a document that exists. */
gboolean fp_read_file(FpDocument *document, const char *path, gboolean is_from_gimp,
                      GError **error);

/* Opens the input with its format's loader, which is given the options that follow, and no name in
 * which it could find more. Only the header is read. */
G_GNUC_NULL_TERMINATED VipsImage *fp_input_load(const FpInputFile *input, GError **error, ...);
/* The same for bytes, which must outlive the image. */
G_GNUC_NULL_TERMINATED VipsImage *fp_input_load_bytes(const FpInputFile *input, FpSpan bytes,
                                                      GError **error, ...);
/* For a reader that wants a path: a link with this name in the scratch folder. */
char *fp_input_link(const char *path, const char *name, GError **error);
/* Decodes `image` into a new page, as grey or RGB, with the profile and resolution that it has. */
FpPage *fp_decode_page(FpDocument *document, VipsImage *image, GError **error);
/* Says if the profile cannot be used. */
void fp_take_profile(FpDocument *document, FpPage *page, GBytes *icc);
/* The same for the code points of ITU-T H.273. */
void fp_take_codes(FpDocument *document, FpPage *page, int primaries, int transfer);

/* A page for a saver. */
VipsImage *fp_page_image(const FpPage *page);
/* The same, padded to the size and the bands that all the document's frames then share. */
VipsImage *fp_frame_image(const FpDocument *document, guint index, GError **error);
/* A failure shows when the file is closed. */
void fp_output_put(FpOutputFile *output, FpSpan bytes);
/* These run a saver with the options that follow. The first writes to the output, where it puts
 * `insert` after `offset` bytes. */
G_GNUC_NULL_TERMINATED gboolean fp_output_save(VipsImage *image, FpOutputFile *output, gsize offset,
                                               FpSpan insert, GError **error, ...);
G_GNUC_NULL_TERMINATED GBytes *fp_output_encode(VipsImage *image, const FpOutputFile *output,
                                                GError **error, ...);
