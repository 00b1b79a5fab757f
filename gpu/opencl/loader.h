/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The system's OpenCL loader, opened at run time so that Flowpaint starts where there is none. */
#pragma once

#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>
#include <glib.h>

#define FP_CL_FUNCTIONS(X)       \
    X(clBuildProgram)            \
    X(clCreateBuffer)            \
    X(clCreateCommandQueue)      \
    X(clCreateContext)           \
    X(clCreateKernel)            \
    X(clCreateProgramWithBinary) \
    X(clCreateProgramWithSource) \
    X(clEnqueueNDRangeKernel)    \
    X(clEnqueueReadBufferRect)   \
    X(clEnqueueWriteBufferRect)  \
    X(clFinish)                  \
    X(clFlush)                   \
    X(clGetDeviceIDs)            \
    X(clGetDeviceInfo)           \
    X(clGetKernelWorkGroupInfo)  \
    X(clGetPlatformIDs)          \
    X(clGetPlatformInfo)         \
    X(clGetProgramBuildInfo)     \
    X(clGetProgramInfo)          \
    X(clReleaseCommandQueue)     \
    X(clReleaseEvent)            \
    X(clReleaseKernel)           \
    X(clReleaseMemObject)        \
    X(clReleaseProgram)          \
    X(clSetKernelArg)            \
    X(clWaitForEvents)

#define FP_CL_MEMBER(name) __typeof__ (&(name))(name);
typedef struct {
    FP_CL_FUNCTIONS(FP_CL_MEMBER)
} FpClApi;

/* NULL if there is no loader. Call it once. */
const FpClApi *fp_cl_load(void);

/* FALSE if the system shows no graphics card. This is much quicker than asking the loader, which
 * starts every driver that is installed. */
gboolean fp_cl_may_have_card(void);
