/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One renderer's commands to a device, which run in order, and the first failure among them. */
#pragma once

#include "device.h"

/* Running only a few commands ahead of the device keeps progress true and a cancel prompt. */
#define FP_CL_QUEUE_DEPTH 8

typedef struct {
    const FpClApi *api;
    cl_command_queue commands;
    cl_event events[FP_CL_QUEUE_DEPTH]; /* a ring */
    guint64 added, finished;
    GError *failure; /* after which nothing more is attempted */
} FpClQueue;

/* Makes a call that returns a status, unless an earlier one failed. True if none has. */
#define FP_CL_TRY(queue, function, ...) \
    (!(queue)->failure && fp_cl_note(queue, #function, (queue)->api->function(__VA_ARGS__)))

/* The same for a command. Its last three arguments, the events, are left out. */
#define FP_CL_ENQUEUE(queue, function, ...)                              \
    (fp_cl_make_room(queue) &&                                           \
     FP_CL_TRY(queue, function, (queue)->commands, __VA_ARGS__, 0, NULL, \
               &(queue)->events[(queue)->added % FP_CL_QUEUE_DEPTH]) &&  \
     fp_cl_submit(queue))

/* The device must have its context. */
gboolean fp_cl_queue_init(FpClQueue *queue, const FpClDevice *device);
void fp_cl_queue_clear(FpClQueue *queue);

gboolean fp_cl_note(FpClQueue *queue, const char *function, cl_int status);
/* Returns whether all has gone well, and otherwise sets `error`. */
gboolean fp_cl_check(const FpClQueue *queue, GError **error);

gboolean fp_cl_make_room(FpClQueue *queue);
gboolean fp_cl_submit(FpClQueue *queue);
/* Until the first `count` commands have ended. True if all has gone well. */
gboolean fp_cl_wait(FpClQueue *queue, guint64 count);
