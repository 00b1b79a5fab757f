/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The file formats: how each is known, what it can hold, and who reads and writes it. */
#pragma once

#include "batch/document.h"
#include "batch/files.h"

typedef enum {
    FP_ALPHA = 1 << 0,
    FP_GREY = 1 << 1,
    FP_PROFILE = 1 << 2,
    FP_FRAMES = 1 << 3, /* of one size, with their timing */
    FP_PAGES = 1 << 4,  /* each with its own size and metadata */
    FP_LAYERS = 1 << 5,
    FP_EXIF = 1 << 6,
    FP_XMP = 1 << 7,
    FP_IPTC = 1 << 8,
    FP_COMMENTS = 1 << 9,
    FP_TEXTS = 1 << 10,      /* under any key */
    FP_RESOLUTION = 1 << 11, /* outside Exif */
    FP_ONLY_GREY = 1 << 12,
    FP_ONLY_BILEVEL = 1 << 13,
    FP_ONLY_FLOAT = 1 << 14,
    FP_ONLY_MOVING = 1 << 15,  /* viewers would show the first page alone, or flash through them */
    FP_NO_PICTURE = 1 << 16,   /* a folder does not stand for such files */
    FP_THROUGH_GIMP = 1 << 17, /* of the writer */
} FpTraits;

typedef struct FpFormat FpFormat;

typedef struct {
    const char *path;
    FpSpan bytes;
    const FpFormat *format;
    gboolean is_from_gimp;
} FpInputFile;

typedef struct {
    const char *path, *extension;
    int quality;
    const FpFormat *format;
    FILE *stream;
    int write_error; /* the first errno */
} FpOutputFile;

/* Adds the file's pages. */
typedef gboolean FpReader(FpDocument *document, const FpInputFile *input, GError **error);
/* Is given only what the format's traits allow. */
typedef gboolean FpWriter(FpDocument *document, FpOutputFile *output, GError **error);

struct FpFormat {
    const char *name;      /* its usual extension */
    const char *aliases;   /* other extensions, parted by spaces */
    const char *signature; /* a regular expression for the first bytes */
    int bits;              /* the most in a sample; 32 is float */
    FpTraits traits;
    FpReader *read;
    FpWriter *write;
    const char *loader, *saver; /* the operations of libvips that those need, if any */
};

/* These give NULL for a format that is not listed, and need no libvips. */
const FpFormat *fp_format_named(const char *extension);
const FpFormat *fp_format_of_content(FpSpan bytes);
const FpFormat *fp_format_of_file(const char *path);

/* The message leaves the file's name to the caller. */
FpDocument *fp_document_read(const char *path, GError **error);
/* Chooses the output's format by its extension, and takes out of the document, with a note, the
 * metadata that this cannot hold. Fails if it cannot hold the pages. */
gboolean fp_document_fit(FpDocument *document, FpOutputFile *output, GError **error);
/* For a document that has been fitted and filtered. */
gboolean fp_document_write(FpDocument *document, FpOutputFile *output, GError **error);
