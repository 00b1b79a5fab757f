/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Preloaded into melt, to close a race in MLT 7.12. Its avformat consumer stores a "thread", starts
 * it, and only then sets "running". On a busy machine the thread can look first, and quit: melt
 * then writes no frame and exits 0, or waits for ever. This sets "running" before the start.
 * It does without GLib, which the effects must be seen to load by themselves. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <string.h>

typedef int SetInt(void *properties, const char *name, int value);
typedef int SetData(void *properties, const char *name, void *value, int length, void *destroy,
                    void *serialise);

SetInt mlt_properties_set_int;
SetData mlt_properties_set_data;

/* The consumer that this thread is starting. */
static _Thread_local void *starting;

int mlt_properties_set_int(void *properties, const char *name, int value)
{
    /* Not a second time: by now the thread may have finished, and cleared it. */
    if (properties == starting && value && name && strcmp(name, "running") == 0) {
        starting = NULL;
        return 0;
    }
    SetInt *real = (SetInt *)dlsym(RTLD_NEXT, __func__);
    return real(properties, name, value);
}

int mlt_properties_set_data(void *properties, const char *name, void *value, int length,
                            void *destroy, void *serialise)
{
    if (value && name && strcmp(name, "thread") == 0) {
        mlt_properties_set_int(properties, "running", 1);
        starting = properties;
    }
    SetData *real = (SetData *)dlsym(RTLD_NEXT, __func__);
    return real(properties, name, value, length, destroy, serialise);
}
