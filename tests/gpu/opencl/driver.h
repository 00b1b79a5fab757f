/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Stands between the back end and the real OpenCL driver: counts its calls, changes what it says of
 * its devices, and makes it fail. */
#pragma once

#include "loader.h"

typedef struct {
    /* The machine. What is zero is left as it is. */
    gboolean no_loader, has_card;
    cl_device_type type;
    const char *name, *language, *version;
    cl_ulong memory;
    size_t largest_group;

    /* The call of this function that comes after `spared` others returns `status`. */
    const char *failing;
    int spared;
    cl_int status;
    gboolean sticks; /* and so does every later call of any function */
    gboolean spoils_source, skips_pixels;

    /* What has happened. */
    gboolean loaded, failed;
    int compiled, restored, launches;
    int live; /* queues, kernels, buffers and events */
    int events, most_events;
} Driver;

extern Driver driver;

/* Whether the real driver has a device. It is asked in another process. */
gboolean driver_has_device(void);
/* Runs `step` in a child, as each run of a plug-in is a process, and asserts that it succeeds. This
 * process must not have used OpenCL. */
void in_new_process(void (*step)(void));
