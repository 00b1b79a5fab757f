/* SPDX-License-Identifier: GPL-3.0-or-later */
/* ffmpeg and ffprobe as child processes: their arguments, their pipes and their complaints. */
#pragma once

#include <gio/gio.h>

/* The start of a command line: the program, told to print nothing but errors. */
GPtrArray *fp_arguments_new(const char *program);
/* Adds words of our own, parted by spaces. A user's text never goes through here. */
void fp_arguments_add(GPtrArray *arguments, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Adds a file's name, in a form that is taken for neither an option nor a protocol. */
void fp_arguments_add_file(GPtrArray *arguments, const char *path);
/* Adds a file to read. It may not be a playlist or a pattern, which would stand for other files. */
void fp_arguments_add_input(GPtrArray *arguments, const char *path);

typedef enum {
    FP_CHILD_INPUT = 1 << 0,  /* its standard input */
    FP_CHILD_OUTPUT = 1 << 1, /* its standard output */
    FP_CHILD_EXTRA = 1 << 2,  /* a second output, which it knows as pipe:3 */
} FpChildPipes;

typedef struct FpChild FpChild;

/* Cancelling `stop` kills the child, which ends any read or write that waits for it. */
FpChild *fp_child_start(GPtrArray *arguments, FpChildPipes pipes, GCancellable *stop,
                        GError **error);
/* Kills the child if it still runs, and waits for it. */
void fp_child_free(FpChild *child);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpChild, fp_child_free)

/* These fail once the child has closed its end; fp_child_finish() then tells why. */
gboolean fp_child_read(FpChild *child, void *bytes, gsize size);
gboolean fp_child_write(FpChild *child, const void *bytes, gsize size);
/* The next line of the output or of the extra pipe; NULL at the end. */
char *fp_child_read_line(FpChild *child, FpChildPipes pipe);

/* Closes the child's input and waits for it. Returns whether it exited with 0. */
gboolean fp_child_finish(FpChild *child);
/* The first and last lines that a finished child printed. */
const char *const *fp_child_get_log(const FpChild *child);
/* Whether ffmpeg itself complained of a file. Its libraries also print what does no harm, as x265
 * does in a container. */
gboolean fp_child_blamed_a_file(const FpChild *child);
/* Sets `error` to `what`, followed by the cause as the finished child gives it. Returns FALSE. */
gboolean fp_child_fail(const FpChild *child, const char *what, GError **error);
