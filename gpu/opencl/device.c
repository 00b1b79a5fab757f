/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The OpenCL devices of this machine, and what all renderers share on each. */
#include "device.h"

#include "../budget.h"

#define MAX_PLATFORMS 16
#define MAX_DEVICES 64
#define MAX_TEXT 1024
#define MAX_DIMENSIONS 8

/* What a driver will not say stays zero. */
#define ASK(device, what, answer) \
    (device)->api->clGetDeviceInfo((device)->id, what, sizeof(answer), &(answer), NULL)

void fp_cl_set_error(GError **error, const char *function, cl_int status)
{
    if (status == CL_MEM_OBJECT_ALLOCATION_FAILURE || status == CL_INVALID_BUFFER_SIZE)
        fp_gpu_set_memory_error(error);
    else
        g_set_error(error, FP_ERROR, FP_ERROR_DEVICE, _("OpenCL failed in %s (error %d)."),
                    function, (int)status);
}

static char *tidy(char text[MAX_TEXT])
{
    text[MAX_TEXT - 1] = '\0';
    return g_utf8_make_valid(g_strstrip(text), -1);
}

static char *ask_text(const FpClDevice *device, cl_device_info what)
{
    char text[MAX_TEXT] = "";
    ASK(device, what, text);
    return tidy(text);
}

/* Some layers over Vulkan and Direct3D call a software renderer a GPU. */
static gboolean is_card(const FpClDevice *device)
{
    static const char *const disguises[] = {"llvmpipe", "SwiftShader", "Basic Render Driver"};
    cl_device_type type = 0;

    ASK(device, CL_DEVICE_TYPE, type);
    for (gsize i = 0; i < G_N_ELEMENTS(disguises); i++)
        if (strstr(device->name, disguises[i]))
            return FALSE;
    return (type & (CL_DEVICE_TYPE_GPU | CL_DEVICE_TYPE_CPU)) == CL_DEVICE_TYPE_GPU;
}

/* The kernels round by adding a large number, and look for NaNs. The embedded profile promises
 * neither. */
static const char *find_lack(const FpClDevice *device, cl_device_fp_config arithmetic)
{
    const cl_device_fp_config needed = CL_FP_ROUND_TO_NEAREST | CL_FP_INF_NAN;
    g_autofree char *language = ask_text(device, CL_DEVICE_OPENCL_C_VERSION);
    cl_bool available = CL_FALSE, compiles = CL_FALSE, little_endian = CL_FALSE;

    ASK(device, CL_DEVICE_AVAILABLE, available);
    ASK(device, CL_DEVICE_COMPILER_AVAILABLE, compiles);
    ASK(device, CL_DEVICE_ENDIAN_LITTLE, little_endian);
    if (!available)
        return N_("Its driver says that it is not available.");
    if (!compiles || strcmp(language, "OpenCL C 1.2") < 0)
        return N_("Its driver has no compiler for OpenCL C 1.2.");
    if ((arithmetic & needed) != needed || !little_endian != (G_BYTE_ORDER == G_BIG_ENDIAN))
        return N_("Its numbers are not like the processor's.");
    return NULL;
}

static FpClDevice *describe(const FpClApi *api, cl_platform_id platform, cl_device_id id)
{
    FpClDevice *device = g_new(FpClDevice, 1);
    char platform_name[MAX_TEXT] = "";
    size_t group[MAX_DIMENSIONS] = {0};
    cl_device_fp_config arithmetic = 0;
    cl_bool shares_memory = CL_FALSE;

    *device = (FpClDevice){.api = api, .platform = platform, .id = id};
    g_mutex_init(&device->mutex);
    api->clGetPlatformInfo(platform, CL_PLATFORM_NAME, MAX_TEXT, platform_name, NULL);
    ASK(device, CL_DEVICE_MAX_COMPUTE_UNITS, device->units);
    ASK(device, CL_DEVICE_GLOBAL_MEM_SIZE, device->memory);
    ASK(device, CL_DEVICE_MAX_MEM_ALLOC_SIZE, device->largest_buffer);
    ASK(device, CL_DEVICE_MAX_WORK_ITEM_SIZES, group);
    ASK(device, CL_DEVICE_SINGLE_FP_CONFIG, arithmetic);
    ASK(device, CL_DEVICE_HOST_UNIFIED_MEMORY, shares_memory);

    device->name = ask_text(device, CL_DEVICE_NAME);
    device->platform_name = tidy(platform_name);
    device->driver = ask_text(device, CL_DRIVER_VERSION);
    device->lack = find_lack(device, arithmetic);
    device->is_card = is_card(device);
    device->shares_memory = shares_memory != CL_FALSE;
    device->divides_exactly = (arithmetic & CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT) != 0;
    for (int i = 0; i < 2; i++)
        device->largest_group[i] = MAX(group[i], 1);

    g_autofree char *version = ask_text(device, CL_DEVICE_VERSION);
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, fp_cl_source, -1);
    device->identity =
        g_strjoin("\n", device->platform_name, device->name, device->driver, version, hash, NULL);
    return device;
}

/* A platform that fails has no devices; the others may still work. */
static gpointer find_devices(gpointer data G_GNUC_UNUSED)
{
    const FpClApi *api = fp_cl_load();
    cl_platform_id platforms[MAX_PLATFORMS];
    cl_uint n_platforms = 0;

    if (!api)
        return NULL;
    if (api->clGetPlatformIDs(MAX_PLATFORMS, platforms, &n_platforms) != CL_SUCCESS)
        n_platforms = 0;

    GPtrArray *devices = g_ptr_array_new();
    for (cl_uint p = 0; p < MIN(n_platforms, MAX_PLATFORMS); p++) {
        cl_device_id ids[MAX_DEVICES];
        cl_uint count = 0;
        if (api->clGetDeviceIDs(platforms[p], CL_DEVICE_TYPE_ALL, MAX_DEVICES, ids, &count) ==
            CL_SUCCESS)
            for (cl_uint i = 0; i < MIN(count, MAX_DEVICES); i++)
                g_ptr_array_add(devices, describe(api, platforms[p], ids[i]));
    }
    return devices;
}

const GPtrArray *fp_cl_devices(void)
{
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, find_devices, NULL);
}

cl_context fp_cl_context(FpClDevice *device, GError **error)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&device->mutex);
    const cl_context_properties properties[] = {CL_CONTEXT_PLATFORM,
                                                (cl_context_properties)device->platform, 0};
    cl_int status = CL_SUCCESS;

    if (!device->context)
        device->context =
            device->api->clCreateContext(properties, 1, &device->id, NULL, NULL, &status);
    if (!device->context)
        fp_cl_set_error(error, "clCreateContext", status);
    return device->context;
}
