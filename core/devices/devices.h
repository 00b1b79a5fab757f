/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a host may know of the devices that this machine can compute with. */
#pragma once

#include <glib.h>

typedef enum {
    FP_DEVICE_DEFAULT, /* as FLOWPAINT_DEVICE says, else automatic */
    FP_DEVICE_AUTO,    /* a GPU if one works, else the CPU */
    FP_DEVICE_CPU,
    FP_DEVICE_CUDA, /* the best device of the kind, unless FLOWPAINT_DEVICE gives its number */
    FP_DEVICE_OPENCL,
} FpDevice;

/* Why a GPU that is present was passed over, for the host to show. It is handed out once in a
 * process; otherwise NULL. Free it with g_free(). */
char *fp_take_device_notice(void);

/* Lines for the user: the processor, each other device, and the verdict of a whole self-check on
 * the one that FLOWPAINT_DEVICE names, or else on the automatic choice. `checked` is set to that,
 * or to FP_DEVICE_CPU if it does not work. Free the text with g_free(). */
char *fp_describe_devices(FpDevice *checked);
