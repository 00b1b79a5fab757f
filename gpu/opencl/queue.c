/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One renderer's commands to a device, which run in order, and the first failure among them. */
#include "queue.h"

gboolean fp_cl_queue_init(FpClQueue *queue, const FpClDevice *device)
{
    cl_int status = CL_SUCCESS;

    *queue = (FpClQueue){.api = device->api};
    queue->commands = queue->api->clCreateCommandQueue(device->context, device->id, 0, &status);
    return fp_cl_note(queue, "clCreateCommandQueue", status);
}

void fp_cl_queue_clear(FpClQueue *queue)
{
    if (queue->commands) {
        fp_cl_wait(queue, queue->added);
        /* A wait that failed may have left a transfer running, whose memory is about to go. */
        queue->api->clFinish(queue->commands);
        queue->api->clReleaseCommandQueue(queue->commands);
    }
    g_clear_error(&queue->failure);
}

gboolean fp_cl_note(FpClQueue *queue, const char *function, cl_int status)
{
    if (status != CL_SUCCESS && !queue->failure)
        fp_cl_set_error(&queue->failure, function, status);
    return !queue->failure;
}

gboolean fp_cl_check(const FpClQueue *queue, GError **error)
{
    if (queue->failure)
        g_propagate_error(error, g_error_copy(queue->failure));
    return !queue->failure;
}

gboolean fp_cl_make_room(FpClQueue *queue)
{
    return queue->added - queue->finished < FP_CL_QUEUE_DEPTH ||
           fp_cl_wait(queue, queue->finished + 1);
}

/* A driver may hold commands back until it is told, and then run them as one long job. */
gboolean fp_cl_submit(FpClQueue *queue)
{
    queue->added++;
    return FP_CL_TRY(queue, clFlush, queue->commands);
}

/* For each in turn, as a command may succeed although one before it has failed. */
gboolean fp_cl_wait(FpClQueue *queue, guint64 count)
{
    for (; queue->finished < count; queue->finished++) {
        cl_event event = queue->events[queue->finished % FP_CL_QUEUE_DEPTH];
        fp_cl_note(queue, "clWaitForEvents", queue->api->clWaitForEvents(1, &event));
        queue->api->clReleaseEvent(event);
    }
    return !queue->failure;
}
