/* SPDX-License-Identifier: GPL-3.0-or-later */
/* JPEG's segments of metadata. Each starts with a name and a zero. */
#pragma once

enum {
    FP_JPEG_APP0 = 0xe0,
    FP_JPEG_APP1,
    FP_JPEG_APP2,
    FP_JPEG_APP13 = 0xed,
    FP_JPEG_COMMENT = 0xfe,
};

#define FP_JPEG_EXIF "Exif"
#define FP_JPEG_XMP "http://ns.adobe.com/xap/1.0/"
#define FP_JPEG_PHOTOSHOP "Photoshop 3.0"
#define FP_JPEG_PROFILE "ICC_PROFILE"

/* Each part then has the MD5 digest of the whole in hexadecimal, its size, and the part's offset.
 */
#define FP_JPEG_XMP_EXTENSION "http://ns.adobe.com/xmp/extension/"
#define FP_JPEG_DIGEST_SIZE 32
