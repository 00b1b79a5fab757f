/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a file says of its picture, in a form that belongs to no format. Exif, XMP and IPTC are kept
 * as the bytes that they came in, so nothing is lost for not being understood. */
#pragma once

#include "bytes.h"

#define FP_COMMENT_KEY "Comment"

/* As in PNG. All are UTF-8, and the middle two may be empty. */
typedef struct {
    char *key, *language, *translated_key, *text;
} FpText;

/* Any of these may be NULL. */
typedef struct {
    GBytes *exif;
    GBytes *xmp, *xmp_extension; /* a JPEG keeps what exceeds one segment in a second packet */
    GBytes *iptc;                /* the datasets alone */
    GPtrArray *texts;            /* of FpText */
} FpMetadata;

void fp_metadata_clear(FpMetadata *metadata);
/* Takes over the strings. */
void fp_metadata_add_text(FpMetadata *metadata, FpText text);
/* One whose encoding the format does not give. */
void fp_metadata_add_comment(FpMetadata *metadata, FpSpan comment);
/* For the picture turned upright and filtered. */
void fp_metadata_update(FpMetadata *metadata, int width, int height);
/* Makes one packet of the two. */
void fp_metadata_join_xmp(FpMetadata *metadata);
/* Moves the texts for which Exif has a field there. */
void fp_metadata_move_texts_to_exif(FpMetadata *metadata, gboolean comment_too);

char *fp_text_from_latin1(FpSpan span);
/* For a format that has only comments. */
char *fp_text_as_comment(const FpText *text);

/* The data of one of Photoshop's image resources; empty if there is none. */
FpSpan fp_resources_find(FpSpan resources, guint number);
void fp_resources_append(GByteArray *resources, guint number, FpSpan data);
/* JPEG and PNG, and some TIFFs, wrap IPTC in such resources. */
GBytes *fp_iptc_from_resources(FpSpan resources);
GBytes *fp_iptc_to_resources(GBytes *iptc);
