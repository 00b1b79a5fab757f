/* SPDX-License-Identifier: GPL-3.0-or-later */
/* libvips holds an animation as one tall image. */
#include "animation.h"

FpPage *fp_decode_frames(FpDocument *document, VipsImage *image, GError **error)
{
    FpPage *first = fp_decode_page(document, image, error);
    if (!first)
        return NULL;

    int *delays = NULL, n_delays = 0;
    if (vips_image_get_typeof(image, "delay"))
        vips_image_get_array_int(image, "delay", &delays, &n_delays);
    if (vips_image_get_typeof(image, "loop"))
        vips_image_get_int(image, "loop", &document->plays);

    const int height = vips_image_get_page_height(image);
    document->is_animation = height < image->Ysize;
    for (int i = 0; i < image->Ysize / height; i++) {
        FpPage *page = i ? fp_document_add_page(document, first->raster) : first;
        page->top = i * height;
        page->height = height;
        if (i)
            fp_color_copy(&page->color, &first->color);
        if (i < n_delays) {
            page->delay.count = delays[i];
            page->delay.per_second = 1000;
        }
    }
    return first;
}

VipsImage *fp_join_frames(const FpDocument *document, GError **error)
{
    const int count = (int)document->pages->len;
    g_autoptr(FpImage) scope = vips_image_new();
    VipsImage **frames = fp_image_slots(scope, count + 1), *joined = NULL;
    g_autofree int *delays = g_new(int, count);

    for (int i = 0; i < count; i++) {
        delays[i] = fp_page_delay_ms(fp_document_page(document, i));
        if (!(frames[i] = fp_frame_image(document, i, error)))
            return NULL;
    }
    if (vips_arrayjoin(frames, &frames[count], count, "across", 1, NULL) ||
        vips_copy(frames[count], &joined, NULL)) {
        fp_image_fail(error);
        return NULL;
    }
    vips_image_set_int(joined, VIPS_META_PAGE_HEIGHT, frames[0]->Ysize);
    vips_image_set_int(joined, "loop", document->plays);
    if (count > 1)
        vips_image_set_array_int(joined, "delay", delays, count);
    return joined;
}
