/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How plug-in-flowpaint-batch has the command do its work, so that the plug-in needs no libvips.
 *
 * Given FP_REPORT_FLAG alone, the command reads its arguments from standard input, each ended by a
 * zero. In place of its messages it prints a line for each event: a GVariant in text form, of an
 * FpReport, a number and a text. It stops when nobody reads them. */
#pragma once

#define FP_REPORT_FLAG "--report-to-plug-in"
#define FP_REPORT_TYPE "(ids)"

typedef enum {
    FP_REPORT_PROGRESS, /* with the fraction done */
    FP_REPORT_NOTICE,
    FP_REPORT_FAILURE, /* of one file */
    /* One of these comes last. */
    FP_REPORT_END, /* with the number of files written */
    FP_REPORT_ERROR,
    FP_REPORT_BAD_USAGE,
} FpReport;
