/* SPDX-License-Identifier: GPL-3.0-or-later */
/* PNG's chunks, for what libvips passes over: colour, metadata and animation. */
#pragma once

#include "codecs.h"

#define FP_PNG_SIGNATURE "\x89PNG\r\n\x1a\n"
enum { FP_PNG_SIGNATURE_SIZE = 8, FP_PNG_HEADER_SIZE = 13, FP_PNG_FRAMING = 12 };

typedef struct {
    FpSpan whole; /* with its length, type and checksum */
    FpSpan data;
} FpChunk;

/* Moves to the next whole chunk of `file`; from a zeroed one, to the first. */
gboolean fp_chunk_next(FpSpan file, FpChunk *chunk);
gboolean fp_chunk_is(FpChunk chunk, const char *type);
gboolean fp_chunk_is_intact(FpChunk chunk);
/* The first of this type, or a zeroed one. */
FpChunk fp_chunk_find(FpSpan file, const char *type);
void fp_chunk_append(GByteArray *out, const char *type, FpSpan head, FpSpan body);

/* Between the chunks and a page's colour and metadata. */
void fp_png_take_color(FpDocument *document, FpPage *page, FpSpan file);
void fp_png_take_metadata(FpDocument *document, FpMetadata *metadata, FpSpan file);
GByteArray *fp_png_describe(const FpPage *page);

/* Starts a PNG of this size that has the file's kind of pixels, and its palette. */
GByteArray *fp_png_begin_like(FpSpan file, guint32 width, guint32 height);
/* Ends it, and loads it. It must outlive the image. */
VipsImage *fp_png_finish(const FpInputFile *input, GByteArray *png, GError **error);

FpReader fp_read_apng;
FpWriter fp_write_apng;
