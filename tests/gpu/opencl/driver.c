/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The linker's --wrap puts this between the back end and gpu/opencl/loader.c. */
#include "driver.h"

#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../scene.h"
#include "device.h"

Driver driver;
static const FpClApi *real;
G_LOCK_DEFINE_STATIC(counts);

__typeof__(fp_cl_load) __wrap_fp_cl_load, __real_fp_cl_load;
__typeof__(fp_cl_may_have_card) __wrap_fp_cl_may_have_card;

static cl_int decide(const char *function)
{
    gboolean fails = (driver.failed && driver.sticks) ||
                     (g_strcmp0(function, driver.failing) == 0 && driver.spared-- == 0);
    if (fails)
        driver.failed = TRUE;
    return fails ? driver.status : CL_SUCCESS;
}

static void count(int *counter, int change)
{
    G_LOCK(counts);
    *counter += change;
    driver.most_events = MAX(driver.most_events, driver.events);
    G_UNLOCK(counts);
}

#define LIST(...) __VA_ARGS__

/* For a function that returns a status, one that queues a command, one that returns a new object,
 * and one that ends an object. */
#define CALL(name, parameters, arguments)              \
    static cl_int my_##name(LIST parameters)           \
    {                                                  \
        cl_int status = decide(#name);                 \
        return status ? status : real->name arguments; \
    }
#define COMMAND(name, parameters, arguments)                                           \
    static cl_int my_##name(cl_command_queue queue, LIST parameters, cl_uint n,        \
                            const cl_event *after, cl_event *event)                    \
    {                                                                                  \
        cl_int status = decide(#name);                                                 \
        status = status ? status : real->name(queue, LIST arguments, n, after, event); \
        count(&driver.events, status == CL_SUCCESS);                                   \
        return status;                                                                 \
    }
#define CREATE(Type, name, counter, parameters, arguments)               \
    static Type my_##name(LIST parameters, cl_int *result)               \
    {                                                                    \
        cl_int status = decide(#name);                                   \
        Type made = status ? NULL : real->name(LIST arguments, &status); \
        count(counter, made != NULL);                                    \
        if (result)                                                      \
            *result = status;                                            \
        return made;                                                     \
    }
#define RELEASE(Type, name, counter)     \
    static cl_int my_##name(Type object) \
    {                                    \
        count(counter, -1);              \
        return real->name(object);       \
    }

static int contexts;
typedef void (*Notify)(const char *, const void *, size_t, void *);

/* clang-format off */
CREATE(cl_context, clCreateContext, &contexts,
       (const cl_context_properties *p, cl_uint n, const cl_device_id *d, Notify f, void *data),
       (p, n, d, f, data))
CREATE(cl_command_queue, clCreateCommandQueue, &driver.live,
       (cl_context c, cl_device_id d, cl_command_queue_properties p), (c, d, p))
CREATE(cl_mem, clCreateBuffer, &driver.live,
       (cl_context c, cl_mem_flags f, size_t size, void *host), (c, f, size, host))
CREATE(cl_kernel, clCreateKernel, &driver.live, (cl_program p, const char *name), (p, name))
CREATE(cl_program, clCreateProgramWithSource, &driver.compiled,
       (cl_context c, cl_uint n, const char **texts, const size_t *lengths),
       (c, n, driver.spoils_source ? &(const char *){"#error nonsense"} : texts, lengths))
CREATE(cl_program, clCreateProgramWithBinary, &driver.restored,
       (cl_context c, cl_uint n, const cl_device_id *d, const size_t *sizes,
        const unsigned char **binaries, cl_int *each),
       (c, n, d, sizes, binaries, each))
RELEASE(cl_command_queue, clReleaseCommandQueue, &driver.live)
RELEASE(cl_mem, clReleaseMemObject, &driver.live)
RELEASE(cl_kernel, clReleaseKernel, &driver.live)
RELEASE(cl_event, clReleaseEvent, &driver.events)
CALL(clSetKernelArg, (cl_kernel k, cl_uint i, size_t size, const void *value), (k, i, size, value))
CALL(clFlush, (cl_command_queue queue), (queue))
CALL(clWaitForEvents, (cl_uint n, const cl_event *events), (n, events))
COMMAND(clEnqueueReadBufferRect,
        (cl_mem m, cl_bool b, const size_t *at, const size_t *from, const size_t *size, size_t row,
         size_t slice, size_t host_row, size_t host_slice, void *host),
        (m, b, at, from, size, row, slice, host_row, host_slice, host))
COMMAND(clEnqueueWriteBufferRect,
        (cl_mem m, cl_bool b, const size_t *at, const size_t *from, const size_t *size, size_t row,
         size_t slice, size_t host_row, size_t host_slice, const void *host),
        (m, b, at, from, size, row, slice, host_row, host_slice, host))
COMMAND(clEnqueueNDRangeKernel,
        (cl_kernel k, cl_uint d, const size_t *offset, const size_t *size, const size_t *group),
        (k, d, offset, driver.skips_pixels ? group : size, group))
/* clang-format on */

static cl_int launch(cl_command_queue queue, cl_kernel kernel, cl_uint dimensions,
                     const size_t *offset, const size_t *size, const size_t *group, cl_uint n,
                     const cl_event *after, cl_event *event)
{
    if (driver.largest_group && group[0] * group[1] > driver.largest_group)
        return CL_INVALID_WORK_GROUP_SIZE;
    count(&driver.launches, 1);
    return my_clEnqueueNDRangeKernel(queue, kernel, dimensions, offset, size, group, n, after,
                                     event);
}

static cl_int describe_kernel(cl_kernel kernel, cl_device_id device, cl_kernel_work_group_info what,
                              size_t size, void *answer, size_t *needed)
{
    cl_int status = decide("clGetKernelWorkGroupInfo");
    if (status == CL_SUCCESS)
        status = real->clGetKernelWorkGroupInfo(kernel, device, what, size, answer, needed);
    if (what == CL_KERNEL_WORK_GROUP_SIZE && driver.largest_group)
        *(size_t *)answer = driver.largest_group;
    return status;
}

static cl_int describe_device(cl_device_id device, cl_device_info what, size_t size, void *answer,
                              size_t *needed)
{
    cl_int status = real->clGetDeviceInfo(device, what, size, answer, needed);
    const char *text = what == CL_DEVICE_NAME               ? driver.name
                       : what == CL_DEVICE_OPENCL_C_VERSION ? driver.language
                       : what == CL_DRIVER_VERSION          ? driver.version
                                                            : NULL;
    if (text)
        g_strlcpy(answer, text, size);
    if (what == CL_DEVICE_TYPE && driver.type)
        *(cl_device_type *)answer = driver.type;
    if (what == CL_DEVICE_GLOBAL_MEM_SIZE && driver.memory)
        *(cl_ulong *)answer = driver.memory;
    return status;
}

const FpClApi *__wrap_fp_cl_load(void)
{
    static FpClApi api;

    driver.loaded = TRUE;
    real = driver.no_loader ? NULL : __real_fp_cl_load();
    if (!real)
        return NULL;
    api = *real;
#define REPLACE(name) api.name = my_##name
    REPLACE(clCreateContext);
    REPLACE(clCreateCommandQueue);
    REPLACE(clCreateBuffer);
    REPLACE(clCreateKernel);
    REPLACE(clCreateProgramWithSource);
    REPLACE(clCreateProgramWithBinary);
    REPLACE(clReleaseCommandQueue);
    REPLACE(clReleaseMemObject);
    REPLACE(clReleaseKernel);
    REPLACE(clReleaseEvent);
    REPLACE(clSetKernelArg);
    REPLACE(clFlush);
    REPLACE(clWaitForEvents);
    REPLACE(clEnqueueReadBufferRect);
    REPLACE(clEnqueueWriteBufferRect);
    api.clEnqueueNDRangeKernel = launch;
    api.clGetKernelWorkGroupInfo = describe_kernel;
    api.clGetDeviceInfo = describe_device;
    return &api;
}

gboolean __wrap_fp_cl_may_have_card(void)
{
    return driver.has_card;
}

int held_on_device(void)
{
    return driver.live + driver.events;
}

static int wait_for(pid_t child)
{
    int status;
    g_assert_true(child > 0 && waitpid(child, &status, 0) == child);
    return status;
}

gboolean driver_has_device(void)
{
    pid_t child = fork();
    if (child == 0)
        _exit(fp_cl_devices() && fp_cl_devices()->len > 0);
    int status = wait_for(child);
    g_assert_true(WIFEXITED(status));
    return WEXITSTATUS(status);
}

void in_new_process(void (*step)(void))
{
    g_assert_false(driver.loaded);
    pid_t child = fork();
    if (child == 0) {
        step();
        assert_nothing_held();
        _exit(0);
    }
    g_assert_cmpint(wait_for(child), ==, 0);
}
