/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs the file job, and tells of it. */
#pragma once

#include "batch/batch.h"

typedef enum { FP_EXIT_DONE, FP_EXIT_FAILED, FP_EXIT_USAGE } FpExit;

/* From now on, what would go to standard error is reported as common/batch-report.h says. */
void fp_report_to_plug_in(void);
/* Prints the error, and returns `status`. */
FpExit fp_exit_with(const GError *error, FpExit status);

/* After Ctrl-C, SIGTERM or SIGHUP it does not return, but dies of that signal. */
FpExit fp_run_batch(const FpRecipe *recipe, const char *const *inputs, const char *output,
                    const FpBatchOptions *options);
