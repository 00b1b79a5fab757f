/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Compiles each kernel when it is first needed. */
#include "programs.h"

#include <glib/gi18n-lib.h>

#include "binaries.h"
#include "flowpaint.h"
#include "layout.h"

/* A row of a group reads and writes neighbouring memory. */
#define GROUP_WIDTH 32
#define GROUP_HEIGHT 4

/* The least that OpenCL allows for a kernel's arguments. */
G_STATIC_ASSERT((FP_MAX_INPUTS + 1) * sizeof(cl_ulong) + sizeof(FpClLayout) + sizeof(FpArgs) <=
                1024);
/* As many as kernels.cl takes. */
G_STATIC_ASSERT(FP_MAX_INPUTS == 4);

#define SPECIFY(kernel, Args) {.name = #kernel, .args = #Args, .args_size = sizeof(Args)},
static const struct {
    const char *name, *args;
    size_t args_size;
} specs[FP_CL_N_PROGRAMS] = {FP_KERNELS(SPECIFY) SPECIFY(extend, FpNoArgs)};

/* Denormals are flushed as on the CPU. The options of fast mathematics would break the kernels'
 * rounding and their search for NaNs. */
static char *options_of(const FpClDevice *device, int index)
{
    return g_strdup_printf(
        "-cl-std=CL1.2 -cl-denorms-are-zero%s -D FP_NAME=fp_entry_%s -D FP_BODY=fp_kernel_%s "
        "-D FP_ARGS=%s",
        device->divides_exactly ? " -cl-fp32-correctly-rounded-divide-sqrt" : "", specs[index].name,
        specs[index].name, specs[index].args);
}

/* NULL if there is no binary, or the driver will not have it. */
static cl_program restore(const FpClDevice *device, const char *name, const char *options)
{
    g_autoptr(GBytes) binary = fp_cl_binary_load(device, name, options);
    if (!binary)
        return NULL;

    const FpClApi *api = device->api;
    gsize size;
    const unsigned char *bytes = g_bytes_get_data(binary, &size);
    cl_program program =
        api->clCreateProgramWithBinary(device->context, 1, &device->id, &size, &bytes, NULL, NULL);
    if (!program || api->clBuildProgram(program, 1, &device->id, options, NULL, NULL) == CL_SUCCESS)
        return program;
    api->clReleaseProgram(program);
    return NULL;
}

static void save(const FpClDevice *device, cl_program program, const char *name,
                 const char *options)
{
    const FpClApi *api = device->api;
    size_t size = 0;

    if (api->clGetProgramInfo(program, CL_PROGRAM_BINARY_SIZES, sizeof size, &size, NULL) !=
            CL_SUCCESS ||
        size == 0)
        return;
    unsigned char *bytes = g_malloc(size);
    g_autoptr(GBytes) binary = g_bytes_new_take(bytes, size);
    if (api->clGetProgramInfo(program, CL_PROGRAM_BINARIES, sizeof bytes, &bytes, NULL) ==
        CL_SUCCESS)
        fp_cl_binary_save(device, name, options, binary);
}

/* The user gets the log's first complaint. G_MESSAGES_DEBUG=all shows the whole. */
static void explain(const FpClDevice *device, cl_program program, const char *name, cl_int status,
                    GError **error)
{
    const FpClApi *api = device->api;
    size_t size = 0;

    api->clGetProgramBuildInfo(program, device->id, CL_PROGRAM_BUILD_LOG, 0, NULL, &size);
    g_autofree char *log = g_malloc0(size + 1);
    api->clGetProgramBuildInfo(program, device->id, CL_PROGRAM_BUILD_LOG, size, log, NULL);
    g_debug("%s", log);

    const char *first = strstr(log, "error");
    if (!first)
        first = g_strchug(log);
    g_autofree char *line = g_utf8_make_valid(first, (gssize)MIN(strcspn(first, "\r\n"), 200));
    g_set_error(error, FP_ERROR, FP_ERROR_DEVICE,
                _("OpenCL could not compile the kernel “%s” (error %d). %s"), name, (int)status,
                line);
}

static cl_program compile(const FpClDevice *device, const char *name, const char *options,
                          GError **error)
{
    const FpClApi *api = device->api;
    const char *source = fp_cl_source;
    cl_int status = CL_SUCCESS;

    cl_program program = api->clCreateProgramWithSource(device->context, 1, &source, NULL, &status);
    if (!program) {
        fp_cl_set_error(error, "clCreateProgramWithSource", status);
        return NULL;
    }
    status = api->clBuildProgram(program, 1, &device->id, options, NULL, NULL);
    if (status != CL_SUCCESS) {
        explain(device, program, name, status, error);
        api->clReleaseProgram(program);
        return NULL;
    }
    save(device, program, name, options);
    return program;
}

static cl_program get_program(FpClDevice *device, int index, GError **error)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&device->mutex);
    g_autofree char *options = options_of(device, index);
    cl_program *program = &device->programs[index];

    if (!*program)
        *program = restore(device, specs[index].name, options);
    if (!*program)
        *program = compile(device, specs[index].name, options, error);
    return *program;
}

gboolean fp_cl_entry_init(FpClEntry *entry, FpClDevice *device, int program, GError **error)
{
    g_autofree char *name = g_strconcat("fp_entry_", specs[program].name, NULL);
    cl_program built = get_program(device, program, error);
    cl_int status = CL_SUCCESS;
    size_t most = 1;

    if (!built)
        return FALSE;
    entry->kernel = device->api->clCreateKernel(built, name, &status);
    if (!entry->kernel) {
        fp_cl_set_error(error, "clCreateKernel", status);
        return FALSE;
    }

    /* A kernel that needs many registers allows less than the device does. */
    status = device->api->clGetKernelWorkGroupInfo(
        entry->kernel, device->id, CL_KERNEL_WORK_GROUP_SIZE, sizeof most, &most, NULL);
    if (status != CL_SUCCESS) {
        fp_cl_set_error(error, "clGetKernelWorkGroupInfo", status);
        fp_cl_entry_clear(entry, device);
        return FALSE;
    }
    entry->group[0] = CLAMP(most, 1, MIN(device->largest_group[0], GROUP_WIDTH));
    entry->group[1] = CLAMP(most / entry->group[0], 1, MIN(device->largest_group[1], GROUP_HEIGHT));
    entry->args_size = specs[program].args_size;
    return TRUE;
}

void fp_cl_entry_clear(FpClEntry *entry, const FpClDevice *device)
{
    if (entry->kernel)
        device->api->clReleaseKernel(g_steal_pointer(&entry->kernel));
}
