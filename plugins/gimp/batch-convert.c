/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loads, filters and saves one file. */
#include "batch-convert.h"

#include <glib/gstdio.h>
#include <libgimp/gimp.h>
#include <stdlib.h>

#include "apply.h"
#include "common/files.h"

/* The draft's folder, while a saver writes in it. On Ctrl-C or Cancel, libgimp leaves through
 * exit() without returning here. */
static char *unfinished;

static void remove_unfinished(void)
{
    if (unfinished)
        fp_remove_tree(unfinished);
}

static gboolean save_draft(const FpPicture *picture, const char *draft, int quality, GError **error)
{
    static gboolean registered;
    if (!registered)
        registered = atexit(remove_unfinished) == 0;

    g_autofree char *folder = g_path_get_dirname(draft);
    if (g_mkdir(folder, 0777) != 0)
        return fp_fail_with_errno(error);
    unfinished = folder;
    const gboolean saved = fp_picture_save(picture, draft, quality, error);
    unfinished = NULL;
    return saved;
}

gboolean fp_convert(const char *input, const char *draft, gpointer data, GError **error)
{
    const FpConversion *conversion = data;
    g_auto(FpPicture) picture = {.image = -1};

    if (!fp_picture_load(&picture, input, fp_format_holds_layers(draft), error) ||
        !fp_format_check_frames(draft, &picture, error))
        return FALSE;

    FpRequest request;
    fp_request_init(&request, conversion->recipe);
    request.all_layers = picture.n_frames > 1;
    return fp_apply(&(gint32){gimp_image_get_active_layer(picture.image)}, 1, &request,
                    conversion->progress, conversion->progress_data, error) &&
           save_draft(&picture, draft, conversion->quality, error);
}
