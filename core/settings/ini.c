/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The text of an INI file that people edit too. */
#include "settings/ini.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "settings/words.h"

static void free_line(gpointer data)
{
    g_autofree FpIniLine *line = data;
    g_free(line->before);
    g_free(line->text);
    g_free(line->after);
    g_free(line->key);
    g_free(line->value);
}

static void free_group(gpointer data)
{
    g_autofree FpIniGroup *group = data;
    free_line(group->header);
    g_ptr_array_unref(group->lines);
}

void fp_ini_free(FpIni *ini)
{
    g_ptr_array_unref(ini->opening);
    g_ptr_array_unref(ini->groups);
    g_free(ini);
}

/* Includes what comes along unseen when files are joined or text is pasted. */
static const char *skip_blanks(const char *p)
{
    while (*p && (g_unichar_isspace(g_utf8_get_char(p)) ||
                  g_unichar_type(g_utf8_get_char(p)) == G_UNICODE_FORMAT))
        p = g_utf8_next_char(p);
    return p;
}

static gboolean is_comment_or_blank(const char *text)
{
    text = skip_blanks(text);
    return !*text || *text == '#' || *text == ';' || g_str_has_prefix(text, "//");
}

static gboolean is_quote(const char *p)
{
    return *p && g_utf8_strchr("\"'“”„‘’‚«»", -1, g_utf8_get_char(p));
}

static char *unquote(const char *start, const char *end)
{
    g_autofree char *text = g_strstrip(g_strndup(start, end - start));
    const char *last = g_utf8_find_prev_char(text, text + strlen(text));

    if (!last || last == text || !is_quote(text) || !is_quote(last))
        return g_steal_pointer(&text);
    const char *first = g_utf8_next_char(text);
    return g_strstrip(g_strndup(first, last - first));
}

/* `start` and `end` mark the line's text within `source`. */
static FpIniLine *cut_line(const char *source, const char *start, const char *end)
{
    FpIniLine *line = g_new(FpIniLine, 1);
    *line = (FpIniLine){.before = g_strndup(source, start - source),
                        .text = g_strndup(start, end - start),
                        .after = g_strdup(end),
                        .value = unquote(start, end)};
    return line;
}

static FpIniLine *new_comment(const char *source)
{
    return cut_line(source, source + strlen(source), source + strlen(source));
}

static FpIniLine *parse_header(const char *source)
{
    const char *start = skip_blanks(source) + 1;
    for (const char *end = strchr(start, ']'); end; end = strchr(end + 1, ']'))
        if (is_comment_or_blank(end + 1))
            return cut_line(source, start, end);
    return NULL;
}

static FpIniLine *parse_pair(const char *source)
{
    const char *key = skip_blanks(source), *sign = key + strcspn(key, "=:");
    if (!*sign || sign == key)
        return NULL;

    /* A '#' that starts the value, within quotes or not, is a colour's. */
    const char *start = skip_blanks(sign + 1);
    const char *end = is_quote(start) ? skip_blanks(g_utf8_next_char(start)) : start;
    end += *end == '#';
    while (!is_comment_or_blank(end))
        end = g_utf8_next_char(skip_blanks(end));

    FpIniLine *line = cut_line(source, start, end);
    line->key = unquote(key, sign);
    return line;
}

static FpIniGroup *append_group(FpIni *ini, FpIniLine *header)
{
    FpIniGroup *group = g_new(FpIniGroup, 1);
    *group = (FpIniGroup){.header = header, .lines = g_ptr_array_new_with_free_func(free_line)};
    g_ptr_array_add(ini->groups, group);
    return group;
}

/* The lines that come just before the group at `place`. */
static GPtrArray *lines_before(const FpIni *ini, guint place)
{
    return place ? ((FpIniGroup *)ini->groups->pdata[place - 1])->lines : ini->opening;
}

static gboolean parse_line(FpIni *ini, const char *source)
{
    FpIniLine *line = NULL;

    if (*skip_blanks(source) == '[') {
        line = parse_header(source);
        return line && append_group(ini, line);
    }
    if (is_comment_or_blank(source))
        line = new_comment(source);
    else if (ini->groups->len > 0)
        line = parse_pair(source);
    if (line)
        g_ptr_array_add(lines_before(ini, ini->groups->len), line);
    return line != NULL;
}

FpIni *fp_ini_parse(const char *text, char **problem)
{
    FpIni *ini = g_new(FpIni, 1);
    g_autofree char *copy = g_strdup(text);
    int number = 1;

    ini->opening = g_ptr_array_new_with_free_func(free_line);
    ini->groups = g_ptr_array_new_with_free_func(free_group);
    for (char *source = copy, *next; *source; source = next, number++) {
        next = source + strcspn(source, "\n");
        if (*next)
            *next++ = '\0';
        if (parse_line(ini, source))
            continue;
        g_autofree char *shown = fp_word_excerpt(source);
        *problem = g_strdup_printf(
            _("line %d, “%s”, is not a [group], a name=value under one, or a comment"), number,
            shown);
        break;
    }
    return ini;
}

static void write_line(GString *out, const FpIniLine *line, const char *line_end)
{
    g_string_append_printf(out, "%s%s%s%s", line->before, line->text, line->after, line_end);
}

char *fp_ini_to_string(const FpIni *ini, const char *line_end)
{
    GString *out = g_string_new(NULL);
    for (guint place = 0; place <= ini->groups->len; place++) {
        const GPtrArray *lines = lines_before(ini, place);
        for (guint i = 0; i < lines->len; i++)
            write_line(out, lines->pdata[i], line_end);
        if (place < ini->groups->len)
            write_line(out, ((FpIniGroup *)ini->groups->pdata[place])->header, line_end);
    }
    return g_string_free(out, FALSE);
}

static gboolean matches(const char *typed, const char *name)
{
    return typed && fp_word_find(typed, (const char *const[]){name, NULL}) == 0;
}

gboolean fp_ini_is_named(const FpIniGroup *group, const char *name)
{
    return matches(group->header->value, name);
}

FpIniGroup *fp_ini_find(const FpIni *ini, const char *name)
{
    for (guint i = 0; i < ini->groups->len; i++)
        if (fp_ini_is_named(ini->groups->pdata[i], name))
            return ini->groups->pdata[i];
    return NULL;
}

static gboolean is_blank(const FpIniLine *line)
{
    return !line->key && !*skip_blanks(line->before);
}

static gboolean ends_in_blank(const GPtrArray *lines)
{
    return lines->len > 0 && is_blank(lines->pdata[lines->len - 1]);
}

FpIniGroup *fp_ini_add(FpIni *ini, const char *name)
{
    GPtrArray *lines = lines_before(ini, ini->groups->len);
    FpIniLine *header = parse_header("[]");

    if ((ini->groups->len > 0 || lines->len > 0) && !ends_in_blank(lines))
        g_ptr_array_add(lines, new_comment(""));
    FpIniGroup *group = append_group(ini, header);
    fp_ini_rename(group, name);
    return group;
}

static void set_text(FpIniLine *line, const char *text)
{
    g_free(line->text);
    g_free(line->value);
    line->text = g_strdup(text);
    line->value = g_strdup(text);
}

void fp_ini_rename(FpIniGroup *group, const char *name)
{
    set_text(group->header, name);
}

/* What is worth keeping of a line that goes; NULL for nothing. A lone ';' only ends a pair. */
static FpIniLine *comment_in(const char *after)
{
    const char *comment = skip_blanks(after);
    return *comment && *skip_blanks(comment + 1) ? new_comment(comment) : NULL;
}

void fp_ini_remove(FpIni *ini, FpIniGroup *group)
{
    guint place = 0;
    g_return_if_fail(g_ptr_array_find(ini->groups, group, &place));
    GPtrArray *kept = lines_before(ini, place);
    FpIniLine *comment = comment_in(group->header->after + 1);

    if (comment)
        g_ptr_array_add(kept, comment);
    fp_ini_keep_only(group, (const char *const[]){NULL});
    for (guint i = 0; i < group->lines->len; i++) {
        const FpIniLine *line = group->lines->pdata[i];
        if (!is_blank(line) || !ends_in_blank(kept))
            g_ptr_array_add(kept, new_comment(line->before));
    }
    g_ptr_array_remove_index(ini->groups, place);
}

/* Of two spellings of one key, the later counts. */
static FpIniLine *find_pair(const FpIniGroup *group, const char *key)
{
    for (guint i = group->lines->len; i-- > 0;)
        if (matches(((FpIniLine *)group->lines->pdata[i])->key, key))
            return group->lines->pdata[i];
    return NULL;
}

const char *fp_ini_get(const FpIniGroup *group, const char *key)
{
    const FpIniLine *line = group ? find_pair(group, key) : NULL;
    return line ? line->value : NULL;
}

void fp_ini_set(FpIniGroup *group, const char *key, const char *value)
{
    FpIniLine *line = find_pair(group, key);

    if (!line) {
        /* Comments after the last pair are about the next group. */
        guint place = group->lines->len;
        while (place > 0 && !((FpIniLine *)group->lines->pdata[place - 1])->key)
            place--;
        g_autofree char *source = g_strconcat(key, "=", NULL);
        line = new_comment(source);
        line->key = g_strdup(key);
        g_ptr_array_insert(group->lines, (int)place, line);
    }
    if (!g_str_equal(line->value, value))
        set_text(line, value);
}

void fp_ini_keep_only(FpIniGroup *group, const char *const *keys)
{
    g_autoptr(GPtrArray) lines = group->lines;

    group->lines = g_ptr_array_new_with_free_func(free_line);
    g_ptr_array_set_free_func(lines, NULL);
    for (guint i = 0; i < lines->len; i++) {
        FpIniLine *line = lines->pdata[i];
        gboolean goes = line->key && fp_word_find(line->key, keys) < 0;
        FpIniLine *kept = goes ? comment_in(line->after) : line;
        if (kept)
            g_ptr_array_add(group->lines, kept);
        if (goes)
            free_line(line);
    }
}
