/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The text of an INI file that people edit too. It is read as they mean it, and a change touches
 * only the lines that it must. GKeyFile refuses most of what they write, and drops comments. */
#pragma once

#include <glib.h>

/* A line is `before`, `text` and `after`, joined. A comment or a blank line is all `before`. */
typedef struct {
    char *before, *text, *after;
    char *key;   /* NULL unless it is a pair */
    char *value; /* `text` without its quotes: a pair's value, or a group's name */
} FpIniLine;

typedef struct {
    FpIniLine *header;
    GPtrArray *lines; /* of FpIniLine, up to the next header */
} FpIniGroup;

typedef struct {
    GPtrArray *opening; /* of FpIniLine, before the first header */
    GPtrArray *groups;  /* of FpIniGroup */
} FpIni;

/* `text` is UTF-8 with plain line ends. If a line makes no sense, `*problem` says which, in half a
 * sentence, and the result holds what came before it. */
FpIni *fp_ini_parse(const char *text, char **problem);
char *fp_ini_to_string(const FpIni *ini, const char *line_end);
void fp_ini_free(FpIni *ini);

/* Names and keys match as those in recipes do, whatever their letter case. */
gboolean fp_ini_is_named(const FpIniGroup *group, const char *name);
/* The first of this name, or NULL. */
FpIniGroup *fp_ini_find(const FpIni *ini, const char *name);
FpIniGroup *fp_ini_add(FpIni *ini, const char *name);
void fp_ini_rename(FpIniGroup *group, const char *name);
/* Its comments stay in the file. */
void fp_ini_remove(FpIni *ini, FpIniGroup *group);

/* NULL if there is no such key, or no group. */
const char *fp_ini_get(const FpIniGroup *group, const char *key);
/* `value` has no quotes and no ';', and a '#' only at its start. */
void fp_ini_set(FpIniGroup *group, const char *key, const char *value);
/* Removes the pairs whose key is not among `keys`, but not their comments. */
void fp_ini_keep_only(FpIniGroup *group, const char *const *keys);
