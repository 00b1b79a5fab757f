/* SPDX-License-Identifier: GPL-3.0-or-later */
/* libvips in GLib's manner. */
#include "image.h"

#include <glib/gi18n-lib.h>
#include <omp.h>

#include "files.h"

/* It warns of tags that it does not know, and of colour that is handled here. */
static void ignore_warning(G_GNUC_UNUSED const char *domain, G_GNUC_UNUSED GLogLevelFlags level,
                           G_GNUC_UNUSED const char *message, G_GNUC_UNUSED gpointer data)
{
}

gboolean fp_image_start(GError **error)
{
    if (VIPS_INIT("flowpaint") != 0)
        return fp_image_fail(error);
    g_log_set_handler("VIPS", G_LOG_LEVEL_WARNING, ignore_warning, NULL);
    vips_cache_set_max(0);
    /* Its threads mostly copy rows, and each holds some. */
    vips_concurrency_set(MIN(omp_get_max_threads(), 4));
    return TRUE;
}

gboolean fp_image_can(const char *operation)
{
    return vips_type_find("VipsOperation", operation) != 0;
}

VipsImage **fp_image_slots(VipsImage *owner, int count)
{
    return (VipsImage **)vips_object_local_array(VIPS_OBJECT(owner), count);
}

GBytes *fp_image_blob(VipsImage *image, const char *name)
{
    const void *data = NULL;
    size_t size = 0;
    if (!vips_image_get_typeof(image, name) || vips_image_get_blob(image, name, &data, &size) != 0)
        return NULL;
    return size ? g_bytes_new(data, size) : NULL;
}

/* The first line has the cause; the rest are its consequences. */
static char *take_message(void)
{
    g_autofree char *all = vips_error_buffer_copy();
    g_strchug(all);
    return g_utf8_make_valid(all, (gssize)strcspn(all, "\n"));
}

gboolean fp_image_fail(GError **error)
{
    g_autofree char *message = take_message();
    return fp_fail(error, "%s", message);
}

gboolean fp_fail_as_damaged(GError **error, const char *reason)
{
    if (!*reason)
        return fp_fail(error, _("The file is truncated or corrupt"));
    return fp_fail(error, _("The file is truncated or corrupt: %s"), reason);
}

gboolean fp_image_fail_to_read(GError **error)
{
    g_autofree char *message = take_message();
    return fp_fail_as_damaged(error, message);
}
