/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The words of a recipe as people type them: splitting, matching and quoting back. */
#pragma once

#include <glib.h>

#define FP_MAX_RECIPE_BYTES 65536
/* In a recipe, what stands before the name of a user's own preset. */
#define FP_USER_PRESET_PREFIX "my:"

/* `name=value` with any quotes removed, or a lone name, whose `value` is NULL. */
typedef struct {
    char *name, *value;
} FpWord;

/* An array of FpWord, which owns the strings. */
GArray *fp_words_split(const char *text, GError **error);

/* Lower case, with hyphens for underscores and dashes: the form that the tables use. */
char *fp_word_fold(const char *typed);
/* Valid UTF-8 of modest length without control characters, to show in a message. */
char *fp_word_excerpt(const char *typed);

/* The index of `typed` in `names`, which ends with NULL, or -1. */
int fp_word_find(const char *typed, const char *const *names);
/* Sets `error` to the sentence `problem`, then the nearest of `names` and the list of them. */
void fp_word_set_unknown(GError **error, const char *problem, const char *typed,
                         const char *const *names);
