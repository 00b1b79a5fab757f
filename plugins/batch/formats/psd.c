/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A PSD's header and its colour profile. */
#include "psd.h"

#include "codecs.h"

/* Neither mode has a colour table, so the resources have a fixed place, just after their length. */
enum { DEPTH_AT = 22, MODE_AT = 24, LENGTH_AT = 30, RESOURCES_AT = 34, RGB = 3, CMYK = 4 };

#define PROFILE_RESOURCE 0x040f
#define PROFILE_HEAD "8BIM\x04\x0f\0\0" /* with no name; the size follows */
enum { HEAD_SIZE = sizeof PROFILE_HEAD - 1, SIZED_HEAD = HEAD_SIZE + 4 };

static gboolean has_mode(FpSpan psd, guint mode)
{
    return fp_span_starts(psd, "8BPS", 4) && fp_span_big(psd, MODE_AT, 2) == mode;
}

static FpSpan resources_of(FpSpan psd)
{
    return fp_span_part(psd, RESOURCES_AT, fp_span_big(psd, LENGTH_AT, 4));
}

static FpSpan find_profile(FpSpan psd)
{
    const FpSpan icc = fp_resources_find(resources_of(psd), PROFILE_RESOURCE);
    return icc.size && memcmp(icc.data - SIZED_HEAD, PROFILE_HEAD, HEAD_SIZE) == 0 ? icc
                                                                                   : (FpSpan){0};
}

gboolean fp_psd_is_cmyk_without_profile(FpSpan psd)
{
    return has_mode(psd, CMYK) && !fp_resources_find(resources_of(psd), PROFILE_RESOURCE).size;
}

GBytes *fp_psd_get_profile(FpSpan psd)
{
    if (!has_mode(psd, RGB) || fp_span_big(psd, DEPTH_AT, 2) > 16)
        return NULL;
    g_autoptr(GBytes) icc = fp_span_copy(find_profile(psd));
    g_auto(FpColorSpace) color = {0};
    return icc && fp_color_set_profile(&color, icc, FALSE) && color.curve == FP_ENCODING_NONE
               ? g_steal_pointer(&icc)
               : NULL;
}

gboolean fp_psd_copy(FpSpan psd, GBytes *profile, FILE *to, GError **error)
{
    const FpSpan all = resources_of(psd), old = find_profile(psd), icc = fp_span(profile);
    const gsize old_at = old.size ? (gsize)(old.data - all.data) - SIZED_HEAD : all.size;
    const FpSpan rest = fp_span_from(psd, RESOURCES_AT + all.size);
    g_autoptr(GByteArray) head = g_byte_array_new();

    fp_append_span(head, fp_span_part(psd, 0, LENGTH_AT));
    fp_append_big(head, 0, 4);
    const guint start = head->len;
    if (icc.size)
        fp_resources_append(head, PROFILE_RESOURCE, icc);
    fp_append_span(head, fp_span_part(all, 0, old_at));
    fp_append_span(head, fp_span_from(all, old_at + SIZED_HEAD + old.size + old.size % 2));
    fp_set_number(head->data + start - 4, head->len - start, 4, TRUE);

    return (fwrite(head->data, 1, head->len, to) == head->len &&
            (!rest.size || fwrite(rest.data, 1, rest.size, to) == rest.size) && fflush(to) == 0) ||
           fp_fail_with_errno(error);
}
