/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Versioned INI files in the user's configuration folder, changed without ever losing anything. */
#pragma once

#include "settings/ini.h"

#define FP_STORE_FORMAT 1
#define FP_MAX_STORE_BYTES (4 << 20)

typedef struct {
    FpIni *ini;
    const char *line_end;
    char *path;
    char *shown_path; /* in UTF-8, for messages */
    int lock;         /* a file descriptor, or -1 */
} FpStore;

typedef enum {
    FP_STORE_READ,
    FP_STORE_CHANGE, /* others who would change it wait until this one is closed */
} FpStoreMode;

/* A file that does not exist opens empty. */
FpStore *fp_store_open(const char *file_name, FpStoreMode mode, GError **error);
/* The group of this name, which is added if there is none. */
FpIniGroup *fp_store_group(FpStore *store, const char *name);
/* Replaces the file with `ini` in one step. */
gboolean fp_store_commit(FpStore *store, GError **error);
void fp_store_close(FpStore *store);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpStore, fp_store_close)
