/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The plug-in's link to GIMP: start-up, preferences, errors, and the lock round libgimp. */
#include "session.h"

#include <glib/gi18n-lib.h>
#include <locale.h>

#include "adapter.h"
#include "common/translations.h"

/* GIMP keeps the picture. The plug-in's cache only saves fetching the halos twice. */
#define TILE_CACHE_BYTES ((guint64)48 << 20)

const char *fp_session_bind_translations(void)
{
    setlocale(LC_ALL, "");
    textdomain(GETTEXT_PACKAGE);

    /* Unpacked from an archive, the plug-in has them in its own folder. */
    const char *own = fp_bind_translations(gimp_get_progname(), "locale");
    return g_file_test(own, G_FILE_TEST_IS_DIR)
               ? own
               : fp_bind_translations(gimp_get_progname(), FP_LOCALE_FROM_PLUG_IN);
}

void fp_session_prepare(gboolean may_preview)
{
    /* Each call starts the plug-in afresh. Left alone, babl would time every conversion in its
     * cache and GEGL load every operation, which takes longer than most filters. */
    g_setenv("BABL_INHIBIT_CACHE", "1", TRUE);
    g_setenv("GEGL_PATH", "", TRUE);
    /* Only the preview needs babl to search for chains of conversions. */
    if (!may_preview)
        g_setenv("BABL_PATH_LENGTH", "1", TRUE);
}

void fp_session_start(void)
{
    g_object_set(gegl_config(), "use-opencl", FALSE, "threads", 1, NULL);
    gegl_init(NULL, NULL);
    g_object_set(gegl_config(), "tile-cache-size", TILE_CACHE_BYTES, NULL);
}

int fp_session_threads(void)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    g_autofree char *text = gimp_gimprc_query("num-processors");
    guint64 threads = 0;

    if (text && g_ascii_string_to_unsigned(g_strstrip(text), 10, 1, G_MAXINT, &threads, NULL))
        return (int)threads;
    return (int)g_get_num_processors();
}

GRecMutexLocker *fp_session_lock(void)
{
    static GRecMutex mutex;
    return g_rec_mutex_locker_new(&mutex);
}

gboolean fp_session_fail(GError **error)
{
    g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT, fp_call_error());
    return FALSE;
}
