/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A result is written as a draft in a hidden folder beside its output, and then renamed. So an
 * output is either whole or untouched. `token` is that of the file's scratch folder. */
#pragma once

#include "batch.h"

/* Checks that the output can be replaced, and creates the draft's folder. Returns its path. */
char *fp_draft_begin(const FpBatchFile *file, const char *token, GError **error);
/* After a power cut, an output that exists must be whole, or resuming would skip a ruin. */
gboolean fp_draft_flush(const char *draft, GError **error);
/* `written` holds the identities of the job's outputs so far, and gains this one. */
gboolean fp_draft_publish(const FpBatchFile *file, const char *token, GHashTable *written,
                          GError **error);
/* Removes whatever is left of the draft, and the scratch folder. */
void fp_draft_discard(const FpBatchFile *file, const char *token);

/* Says in `error` which output it is about. */
gboolean fp_draft_blame(const FpBatchFile *file, GError **error);
