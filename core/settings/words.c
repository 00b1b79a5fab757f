/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The words of a recipe as people type them: splitting, matching and quoting back. */
#include "settings/words.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "flowpaint.h"

#define EXCERPT_CHARS 60
#define MAX_COMPARED 64 /* bytes of a name that count towards its nearness */

/* Chinese and Japanese input methods type the full-width forms of ASCII. */
static gunichar narrow_char(const char *p)
{
    gunichar c = g_utf8_get_char(p);
    return c >= 0xff01 && c <= 0xff5e ? c - 0xff01 + '!' : c;
}

/* Includes what pasting brings along unseen: byte-order marks and marks of direction. */
static gboolean is_blank(const char *p)
{
    gunichar c = g_utf8_get_char(p);
    return g_unichar_isspace(c) || g_unichar_type(c) == G_UNICODE_FORMAT;
}

/* A comma between digits belongs to its number; elsewhere it is just a gap. */
static gboolean is_gap(const char *p)
{
    gunichar c = narrow_char(p);
    if (c == ',')
        return !g_unichar_isdigit(g_utf8_get_char(g_utf8_next_char(p)));
    return c == ';' || is_blank(p);
}

static const char *skip(const char *p, gboolean (*matches)(const char *p))
{
    while (*p && matches(p))
        p = g_utf8_next_char(p);
    return p;
}

/* The quotation marks that may close the one at `p`, or NULL. Languages pair them differently. */
static const char *closers_of(const char *p)
{
    static const char *const families[] = {"\"“”„", "'‘’‚", "«»", "‹›", "「」", "`"};
    for (gsize i = 0; *p && i < G_N_ELEMENTS(families); i++)
        if (g_utf8_strchr(families[i], -1, g_utf8_get_char(p)))
            return families[i];
    return NULL;
}

/* Appends what stands between the quote at `p` and the next one that ends a word, so that an
 * apostrophe needs no escape. Returns the text after it, or NULL if it is never closed. */
static const char *read_quoted(const char *p, GString *out)
{
    const char *closers = closers_of(p);
    for (p = g_utf8_next_char(p); *p; p = g_utf8_next_char(p)) {
        const char *next = g_utf8_next_char(p);
        if (*p == '\\' && (*next == '\\' || closers_of(next)))
            p = next;
        else if (g_utf8_strchr(closers, -1, g_utf8_get_char(p)) && (!*next || is_gap(next)))
            return next;
        g_string_append_unichar(out, g_utf8_get_char(p));
    }
    return NULL;
}

static const char *read_value(const char *p, GString *out)
{
    /* The quotes of a user's preset may stand after the prefix. */
    if (g_ascii_strncasecmp(p, FP_USER_PRESET_PREFIX, strlen(FP_USER_PRESET_PREFIX)) == 0) {
        g_string_append(out, FP_USER_PRESET_PREFIX);
        p += strlen(FP_USER_PRESET_PREFIX);
    }
    if (closers_of(p))
        return read_quoted(p, out);
    for (; *p && !is_gap(p); p = g_utf8_next_char(p))
        g_string_append_unichar(out, g_utf8_get_char(p));
    return p;
}

static gboolean is_name_char(const char *p)
{
    return !is_gap(p) && narrow_char(p) != '=';
}

/* In `radius= sharpness=3`, what follows the first `=` is the next pair and not a value. */
static gboolean starts_pair(const char *p)
{
    return !closers_of(p) && narrow_char(skip(skip(p, is_name_char), is_blank)) == '=';
}

/* Returns the text after the word, or NULL. */
static const char *read_word(const char *p, FpWord *word, GError **error)
{
    const char *end = skip(p, is_name_char);
    if (end == p) {
        g_autofree char *rest = fp_word_excerpt(p);
        g_set_error(error, FP_ERROR, FP_ERROR_RECIPE, _("A setting’s name is missing before “%s”."),
                    rest);
        return NULL;
    }
    word->name = g_strndup(p, end - p);
    p = skip(end, is_blank);
    if (narrow_char(p) != '=')
        return end;

    g_autofree char *name = fp_word_excerpt(word->name);
    const char *after = g_utf8_next_char(p);
    p = skip(after, is_blank);
    if (!*p || is_gap(p) || (p != after && starts_pair(p))) {
        g_set_error(error, FP_ERROR, FP_ERROR_RECIPE, _("A value is missing after “%s=”."), name);
        return NULL;
    }
    GString *value = g_string_new(NULL);
    end = read_value(p, value);
    word->value = g_string_free(value, FALSE);
    if (!end)
        g_set_error(error, FP_ERROR, FP_ERROR_RECIPE,
                    _("The quotation mark after “%s=” is never closed."), name);
    return end;
}

/* A recipe copied from a command line or a script often keeps the quotes round it. */
static char *strip_enclosing_quotes(const char *text)
{
    const char *start = skip(text, is_blank), *end = start + strlen(start);
    const char *closers = closers_of(start);
    if (!closers)
        return g_strdup(start);
    do
        end = g_utf8_prev_char(end);
    while (is_blank(end));
    if (end == start || !g_utf8_strchr(closers, -1, g_utf8_get_char(end)))
        return g_strdup(start);
    start = g_utf8_next_char(start);
    return g_strndup(start, end - start);
}

static void clear_word(gpointer data)
{
    FpWord *word = data;
    g_free(word->name);
    g_free(word->value);
}

GArray *fp_words_split(const char *text, GError **error)
{
    const char *invalid;
    if (strlen(text) > FP_MAX_RECIPE_BYTES) {
        g_set_error(error, FP_ERROR, FP_ERROR_RECIPE,
                    _("The recipe is longer than the limit of %d bytes."), FP_MAX_RECIPE_BYTES);
        return NULL;
    }
    if (!g_utf8_validate(text, -1, &invalid)) {
        g_set_error(error, FP_ERROR, FP_ERROR_RECIPE,
                    _("The recipe is not valid UTF-8 text at byte %d."), (int)(invalid - text) + 1);
        return NULL;
    }

    g_autofree char *bare = strip_enclosing_quotes(text);
    g_autoptr(GArray) words = g_array_new(FALSE, TRUE, sizeof(FpWord));
    g_array_set_clear_func(words, clear_word);
    for (const char *p = skip(bare, is_gap); *p; p = skip(p, is_gap)) {
        g_array_set_size(words, words->len + 1);
        p = read_word(p, &g_array_index(words, FpWord, words->len - 1), error);
        if (!p)
            return NULL;
    }
    return g_steal_pointer(&words);
}

char *fp_word_fold(const char *typed)
{
    const gunichar minus_sign = 0x2212;
    g_autofree char *valid = g_utf8_make_valid(typed, -1);
    GString *folded = g_string_new(NULL);
    gsize length = 0;
    for (const char *p = skip(valid, is_blank); *p; p = g_utf8_next_char(p)) {
        gunichar c = narrow_char(p);
        if (c == '_' || c == minus_sign || g_unichar_type(c) == G_UNICODE_DASH_PUNCTUATION)
            c = '-';
        g_string_append_unichar(folded, g_unichar_tolower(c));
        if (!is_blank(p))
            length = folded->len;
    }
    return g_string_free(g_string_truncate(folded, length), FALSE);
}

char *fp_word_excerpt(const char *typed)
{
    g_autofree char *valid = g_utf8_make_valid(typed, -1);
    GString *excerpt = g_string_new(NULL);
    const char *p = valid;
    for (int n = 0; *p && n < EXCERPT_CHARS; n++, p = g_utf8_next_char(p)) {
        gunichar c = g_utf8_get_char(p);
        g_string_append_unichar(excerpt, g_unichar_iscntrl(c) ? 0xfffd : c);
    }
    if (*p)
        g_string_append(excerpt, "…");
    return g_string_free(excerpt, FALSE);
}

int fp_word_find(const char *typed, const char *const *names)
{
    g_autofree char *folded = fp_word_fold(typed);
    for (int i = 0; names[i]; i++)
        if (strcmp(folded, names[i]) == 0)
            return i;
    return -1;
}

/* Insertions, deletions, substitutions and swaps of neighbours (Damerau 1964). */
static int edit_distance(const char *a, const char *b)
{
    int m = (int)MIN(strlen(a), MAX_COMPARED), n = (int)MIN(strlen(b), MAX_COMPARED);
    int d[MAX_COMPARED + 1][MAX_COMPARED + 1];
    for (int i = 0; i <= m; i++) {
        for (int j = 0; j <= n; j++) {
            if (i == 0 || j == 0) {
                d[i][j] = i + j;
                continue;
            }
            int best = MIN(d[i - 1][j], d[i][j - 1]) + 1;
            best = MIN(best, d[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, d[i - 2][j - 2] + 1);
            d[i][j] = best;
        }
    }
    return d[m][n];
}

/* NULL if no name is like it at all. A part of a name, as `length` of `stroke-length`, is near. */
static const char *nearest_name(const char *typed, const char *const *names)
{
    g_autofree char *word = fp_word_fold(typed);
    const char *nearest = NULL;
    double least = 0.7;
    for (; *names; names++) {
        g_autofree char *name = fp_word_fold(*names);
        double unlike = edit_distance(word, name) / (double)MAX(strlen(word), strlen(name));
        if (strlen(word) >= 3 && strstr(name, word))
            unlike /= 2;
        if (unlike < least) {
            least = unlike;
            nearest = *names;
        }
    }
    return nearest;
}

void fp_word_set_unknown(GError **error, const char *problem, const char *typed,
                         const char *const *names)
{
    g_autoptr(GString) message = g_string_new(problem);
    const char *nearest = nearest_name(typed, names);
    if (nearest)
        g_string_append_printf(g_string_append_c(message, ' '), _("Did you mean “%s”?"), nearest);
    if (*names) {
        g_autofree char *list = g_strjoinv(", ", (char **)names);
        g_string_append_printf(g_string_append_c(message, ' '), _("Choose from: %s."), list);
    }
    g_set_error_literal(error, FP_ERROR, FP_ERROR_RECIPE, message->str);
}
