/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The OpenCL devices of this machine, and what all renderers share on each. */
#pragma once

#include "kernels/list.h"
#include "loader.h"

/* A program for each of core's kernels, and then one for extend(). */
#define FP_CL_EXTEND FP_N_KERNELS
#define FP_CL_N_PROGRAMS (FP_N_KERNELS + 1)

typedef struct {
    const FpClApi *api;
    cl_platform_id platform;
    cl_device_id id;
    char *name, *platform_name, *driver;
    char *identity;   /* those three, and a hash of the kernels' source */
    const char *lack; /* what it would need to run the kernels, or NULL */
    gboolean is_card, shares_memory, divides_exactly;
    cl_uint units;
    cl_ulong memory, largest_buffer;
    size_t largest_group[2];

    GMutex
        mutex; /* for the rest, which is made when first needed and lasts as long as the process */
    cl_context context;
    cl_program programs[FP_CL_N_PROGRAMS];
} FpClDevice;

/* The text of kernels.cl, with all that it includes. */
extern const char fp_cl_source[];

/* Of FpClDevice, in the loader's order. NULL if there is no loader. */
const GPtrArray *fp_cl_devices(void);

cl_context fp_cl_context(FpClDevice *device, GError **error);

/* Sets FP_ERROR_DEVICE, for the status that a function has returned. */
void fp_cl_set_error(GError **error, const char *function, cl_int status);
