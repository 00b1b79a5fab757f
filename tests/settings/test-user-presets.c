/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The user's presets, and what becomes of their file in bad circumstances. */
#include <glib/gstdio.h>
#include <string.h>
#ifdef G_OS_UNIX
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#endif

#include "settings/recipe.h"
#include "settings/store.h"
#include "settings/user-presets.h"

#define BRUSH (fp_filters[0])
#define HEADER "[flowpaint]\nformat=1\n"

enum { SCALE, RADIUS };

static char *presets_path(void)
{
    g_autofree char *folder = g_build_filename(g_get_user_config_dir(), "flowpaint", NULL);
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    return g_build_filename(folder, "presets.ini", NULL);
}

static void put_file(const char *bytes, gssize size)
{
    g_autofree char *path = presets_path();
    g_assert_true(g_file_set_contents(path, bytes, size, NULL));
}

static char *get_file(gsize *size)
{
    g_autofree char *path = presets_path();
    char *bytes;
    g_assert_true(g_file_get_contents(path, &bytes, size, NULL));
    return bytes;
}

static gboolean save(const char *name, double radius, GError **error)
{
    FpSettings settings;
    fp_settings_init(&settings, BRUSH);
    settings.values[SCALE] = 4;
    settings.values[RADIUS] = radius;
    return fp_user_preset_save(&settings, name, error);
}

static double radius_of(const char *name)
{
    FpSettings settings;
    g_autoptr(GError) error = NULL;
    fp_settings_init(&settings, BRUSH);
    settings.values[SCALE] = 2;
    fp_user_preset_load(&settings, name, &error);
    g_assert_no_error(error);
    g_assert_cmpfloat(settings.values[SCALE], ==, 2);
    return settings.values[RADIUS];
}

static void assert_names(const FpFilter *filter, const char *expected)
{
    g_auto(GStrv) names = fp_user_preset_list(filter, NULL);
    g_assert_nonnull(names);
    g_autofree char *joined = g_strjoinv("|", names);
    g_assert_cmpstr(joined, ==, expected);
}

static void assert_message(GError **error, int code, const char *part)
{
    g_assert_error(*error, FP_ERROR, code);
    if (!strstr((*error)->message, part))
        g_test_fail_printf("“%s” lacks “%s”", (*error)->message, part);
    g_clear_error(error);
}

static void assert_save_refused(const char *cause)
{
    gsize size, size_after;
    g_autofree char *before = get_file(&size);
    GError *error = NULL;
    g_assert_false(save("New", 3, &error));
    assert_message(&error, FP_ERROR_PRESET, cause);
    g_autofree char *after = get_file(&size_after);
    g_assert_cmpmem(after, size_after, before, size);
}

static void test_life_cycle(void)
{
    GError *error = NULL;
    assert_names(BRUSH, "");
    g_assert_true(save("Soft", 3, NULL) && save("hard", 4, NULL) && save(" SOFT ", 5, NULL));
    assert_names(BRUSH, "hard|SOFT");
    assert_names(fp_filters[1], "");
    g_assert_true(fp_user_preset_exists(BRUSH, "soft"));
    g_assert_false(fp_user_preset_exists(fp_filters[1], "soft"));

    g_assert_false(fp_user_preset_rename(BRUSH, "soft", "Hard", &error));
    assert_message(&error, FP_ERROR_RECIPE, "already have");
    g_assert_true(fp_user_preset_rename(BRUSH, "hard", "Hard", NULL));
    g_assert_true(fp_user_preset_rename(BRUSH, "soft", "Gentle", NULL));
    assert_names(BRUSH, "Gentle|Hard");
    g_assert_cmpfloat(radius_of("Gentle"), ==, 5);

    g_assert_true(fp_user_preset_delete(BRUSH, "Hard", NULL));
    g_assert_false(fp_user_preset_delete(BRUSH, "Gentel", &error));
    assert_message(&error, FP_ERROR_RECIPE, "Did you mean “Gentle”?");
    assert_names(BRUSH, "Gentle");
}

static void test_names(void)
{
    static const char *const names[][2] = {
        {"plain", "my:plain"},
        {"Bob's", "MY:Bob's"},
        {"Bob's best", "'my:Bob's best'"},
        {"two words", "my:\"two words\""},
        {"水彩 🎨", "“my:水彩 🎨”"},
        {"Caf\u00e9", "my:cafe\u0301"},
        {"[a]=b/c; #100%41", "my:\"[a]=b/c; #100%41\""},
        {"say \"hi\" \\", "\"my:say \\\"hi\\\" \\\\\""},
        {"line\nbreak", "my:\"line\nbreak\""},
    };
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_assert_true(save(names[i][0], 10 + i, NULL));
        g_auto(GStrv) listed = fp_user_preset_list(BRUSH, NULL);
        g_assert_true(g_strv_contains((const char *const *)listed, names[i][0]));

        g_autofree char *text = g_strdup_printf("brush preset=%s ink-pen", names[i][1]);
        g_autoptr(GError) error = NULL;
        g_autoptr(FpRecipe) recipe = fp_recipe_parse(text, &error);
        g_assert_no_error(error);
        g_assert_cmpint(recipe->n_steps, ==, 2);
        g_assert_cmpfloat(recipe->steps[0].values[RADIUS], ==, 10 + i);
        g_assert_cmpfloat(recipe->steps[0].values[SCALE], ==, 0);
    }
    g_autofree char *too_long = g_strnfill(FP_MAX_PRESET_NAME_CHARS + 1, 'x');
    g_assert_false(save(too_long, 3, NULL) || save(" ", 3, NULL) || save("\xe9", 3, NULL));
}

static void test_editors(void)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE",
                                            "UTF-32BE"};
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(encodings); i++) {
        g_autofree char *text = g_strconcat(i % 2 ? "\ufeff" : "",
                                            "[flowpaint]\r\nformat = 1 \r\n\r\n[brush/Öl 5%]\r\n"
                                            "scale=9\r\nRadius = 2,5 ",
                                            NULL);
        gsize size;
        g_autofree char *bytes = g_convert(text, -1, encodings[i / 2], "UTF-8", NULL, &size, NULL);
        put_file(bytes, (gssize)size);
        g_assert_true(save("New", 3, NULL));
        g_assert_cmpfloat(radius_of("Öl 5%"), ==, 2.5);
    }
    put_file("", 0);
    g_assert_true(save("New", 3, NULL));
}

static void test_as_people_write(void)
{
    static const char *const files[] = {
        "[Flowpaint]\nFormat=1\n[Brush/Öl]\nRADIUS=2.5\n",
        "[flowpaint]\nformat=\"1\"\n[brush/Öl]\nradius='2.5'\nink=\"#102030\"\n",
        "[\"flowpaint\"]\n\"format\"=“1”\n[\"brush/Öl\"]\n'radius' = „2,5“\n",
        "[ flowpaint ] ; Mine\n\tformat : 1.0\n  [ brush / Öl ]\n    radius: 2.5\n",
        "; Mine\n" HEADER "// Soft\n[brush\\Öl] # [sic]\nradius=2.5 ; was 3\nink=#102030 # blue\n",
        HEADER "[brush/Öl]\nradius=2.5;\nink = #102030;\n",
        HEADER "[brush/Öl]\n\u00a0radius\u00a0=\u00a02.5\u00a0\n\u00a0\n",
        HEADER "[brush/\xd6l]\r\n# f\xfcr Portr\xe4ts\r\nradius=2.5\r\n\x1a",
        "[flowpaint]\rformat=1\r[brush/Öl]\rradius=2.5",
        HEADER "[brush/A]\nradius=2\n\ufeff" HEADER "[brush/Öl]\nradius=2.5\n",
        "[brush/Öl]\nradius=2.5\n" HEADER,
    };
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        g_test_message("file %zu", i);
        put_file(files[i], -1);
        g_assert_cmpfloat(radius_of("Öl"), ==, 2.5);
        g_assert_true(save("New", 3, NULL));
        g_assert_cmpfloat(radius_of("Öl"), ==, 2.5);
        g_assert_true(save("Öl", 4, NULL));
        g_assert_cmpfloat(radius_of("Öl"), ==, 4);
    }
}

static void assert_file(const char *expected)
{
    g_autofree char *text = get_file(NULL);
    g_assert_cmpstr(text, ==, expected);
}

static void test_keeps_comments(void)
{
    put_file("# Top\n" HEADER "\n# On A\n[brush/A] ; beside A\n# In A\nRadius = 2 # small\n"
             "passes=2\n\n# On B\n[brush/B]\nradius=\"3\" ; large\n# End\n",
             -1);
    g_assert_true(fp_user_preset_rename(BRUSH, "A", "C", NULL));
    assert_file("# Top\n" HEADER "\n# On A\n[brush/C] ; beside A\n# In A\nRadius = 2 # small\n"
                "passes=2\n\n# On B\n[brush/B]\nradius=\"3\" ; large\n# End\n");
    g_assert_true(fp_user_preset_delete(BRUSH, "C", NULL));
    assert_file("# Top\n" HEADER "\n# On A\n; beside A\n# In A\n# small\n"
                "\n# On B\n[brush/B]\nradius=\"3\" ; large\n# End\n");

    g_assert_true(save("B", 5, NULL));
    g_autofree char *text = get_file(NULL);
    g_assert_true(g_pattern_match_simple("*# On B\n[brush/B]\nradius=5 ; large\n*\n# End\n", text));

    put_file("[flowpaint]\r\nformat=1\r\n[brush/A]\r\n", -1);
    g_assert_true(fp_user_preset_rename(BRUSH, "A", "B", NULL));
    assert_file("[flowpaint]\r\nformat=1\r\n[brush/B]\r\n");
}

static void test_keeps_the_unknown(void)
{
    put_file("# Mine\n" HEADER "[airbrush/A]\nspray=3\n[brush/B]\nradius=2\nbristles=7\n", -1);
    GError *error = NULL;
    g_assert_null(fp_recipe_parse("brush preset=my:B", &error));
    assert_message(&error, FP_ERROR_PRESET, "no setting “bristles”");
    g_assert_true(save("New", 3, NULL) && fp_user_preset_rename(BRUSH, "B", "C", NULL));

    g_autofree char *text = get_file(NULL);
    g_assert_true(
        g_pattern_match_simple("# Mine*[airbrush/A]\nspray=3*[brush/C]*bristles=7*", text));
}

static void test_unusable_files(void)
{
    static const char *const files[][2] = {
        {HEADER "[brush/A\nradius=2\n", "is damaged"},
        {HEADER "[brush/A]\nradi", "line 4, “radi”"},
        {HEADER "[brush/\x81]\nradius=2\n", "not text in UTF-8"},
        {"radius=2\n" HEADER, "line 1, “radius=2”"},
        {HEADER "[brush/A]\nradius=2\n[brush/A]\npasses=3\n", "“[brush/A]” appears twice"},
        {HEADER "[brush/A]\nradius=2\nradius =3\n", "“radius” appears twice"},
        {"[brush/A]\nradius=2\n", "no “format”"},
        {"[flowpaint]\nformat=2\n", "newer version"},
        {"[flowpaint]\nformat=2\n<presets/>\n", "newer version"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        put_file(files[i][0], -1);
        assert_save_refused(files[i][1]);
        GError *error = NULL;
        g_assert_null(fp_user_preset_list(BRUSH, &error));
        assert_message(&error, FP_ERROR_PRESET, "presets.ini");
    }
    static const char with_zero[] = HEADER "\0[brush/A]\n";
    put_file(with_zero, sizeof with_zero - 1);
    assert_save_refused("is damaged");
}

static void test_size_limit(void)
{
    g_autofree char *text = g_strnfill(FP_MAX_STORE_BYTES + 1, '#');
    put_file(text, -1);
    assert_save_refused("larger than the limit of 4 MiB");
    put_file(text, FP_MAX_STORE_BYTES - 10);
    assert_save_refused("grow beyond the limit of 4 MiB");
}

static void test_read_only(void)
{
    g_autofree char *path = presets_path();
    g_assert_true(save("Old", 2, NULL));
    g_assert_cmpint(g_chmod(path, 0444), ==, 0);
    assert_save_refused("read-only");
    g_assert_cmpfloat(radius_of("Old"), ==, 2);
}

static void test_last_used(void)
{
    FpSettings saved, loaded;
    fp_settings_init(&saved, BRUSH);
    loaded = saved;
    g_assert_true(fp_last_used_load(&loaded, NULL));
    g_assert_cmpmem(loaded.values, sizeof loaded.values, saved.values, sizeof saved.values);

    g_assert_true(fp_settings_apply_text(&saved, "scale=3 preset=bold ink=#01020304", NULL));
    g_assert_true(fp_last_used_save(&saved, NULL));
    FpSettings other;
    fp_settings_init(&other, fp_filters[1]);
    g_assert_true(fp_last_used_save(&other, NULL));
    g_assert_true(fp_last_used_load(&loaded, NULL));
    g_assert_cmpmem(loaded.values, sizeof loaded.values, saved.values, sizeof saved.values);
}

#ifdef G_OS_UNIX
static void test_linked_file(void)
{
    g_autofree char *path = presets_path();
    g_autofree char *real = g_strconcat(path, ".real", NULL);
    g_assert_true(g_file_set_contents(real, HEADER, -1, NULL));
    g_assert_cmpint(symlink(real, path), ==, 0);
    g_assert_true(save("New", 3, NULL));
    g_assert_true(g_file_test(path, G_FILE_TEST_IS_SYMLINK));
    g_assert_cmpfloat(radius_of("New"), ==, 3);
}

static void test_failed_write(void)
{
    g_assert_true(save("Old", 2, NULL));
    if (g_test_subprocess()) {
        g_assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
        g_assert_cmpint(setrlimit(RLIMIT_FSIZE, &(struct rlimit){20, 20}), ==, 0);
        assert_save_refused("Cannot change");
        return;
    }
    g_test_trap_subprocess(NULL, 0, 0);
    g_test_trap_assert_passed();
}

/* On a slow disk a process may tire of waiting for its turn. It is told so, and loses nothing. */
static gboolean save_in_turn(const char *name)
{
    for (;;) {
        g_autoptr(GError) error = NULL;
        if (save(name, 3, &error) || !strstr(error->message, "Another program"))
            return !error;
    }
}

static void test_many_processes(void)
{
    enum { PROCESSES = 4, EACH = 15 };
    for (int p = 0; p < PROCESSES; p++) {
        if (fork() != 0)
            continue;
        for (int i = 0; i < EACH; i++) {
            g_autofree char *name = g_strdup_printf("%d-%d", p, i);
            if (!save_in_turn(name) || !fp_user_preset_exists(BRUSH, name))
                _exit(1);
        }
        _exit(0);
    }
    for (int status; wait(&status) > 0;)
        g_assert_cmpint(status, ==, 0);
    g_auto(GStrv) names = fp_user_preset_list(BRUSH, NULL);
    g_assert_cmpint(g_strv_length(names), ==, (gint64)PROCESSES * EACH);
}
#endif

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/presets/life-cycle", test_life_cycle);
    g_test_add_func("/presets/names", test_names);
    g_test_add_func("/presets/editors", test_editors);
    g_test_add_func("/presets/as-people-write", test_as_people_write);
    g_test_add_func("/presets/keeps-comments", test_keeps_comments);
    g_test_add_func("/presets/keeps-the-unknown", test_keeps_the_unknown);
    g_test_add_func("/presets/unusable-files", test_unusable_files);
    g_test_add_func("/presets/size-limit", test_size_limit);
    g_test_add_func("/presets/read-only", test_read_only);
    g_test_add_func("/presets/last-used", test_last_used);
#ifdef G_OS_UNIX
    g_test_add_func("/presets/linked-file", test_linked_file);
    g_test_add_func("/presets/failed-write", test_failed_write);
    g_test_add_func("/presets/many-processes", test_many_processes);
#endif
    return g_test_run();
}
