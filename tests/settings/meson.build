# A locale with a decimal comma, built here as few machines have one installed.
test_locale = []
localedef = find_program('localedef', required: false)
if localedef.found() and import('fs').exists('/usr/share/i18n/locales/tr_TR')
  test_locale = custom_target(
    output: 'tr_TR.UTF-8',
    command: [localedef, '-i', 'tr_TR', '-f', 'UTF-8', '@OUTPUT@'],
  )
endif

# GLib has no frame pointers, so only the slow unwinder sees which function a leak comes from.
known_leaks = {
  'LSAN_OPTIONS': 'fast_unwind_on_malloc=0:suppressions=' + (meson.current_source_dir() / 'known-leaks.txt'),
}

foreach name : ['recipe', 'user-presets']
  test(
    name,
    executable(
      'test-' + name,
      ['test-' + name + '.c', 'sample-filters.c', base_sources, settings_sources],
      include_directories: core_include,
      dependencies: [glib, libm],
    ),
    depends: test_locale,
    env: known_leaks + {'LOCPATH': meson.current_build_dir()},
    protocol: 'tap',
    suite: 'settings',
    timeout: 120,
  )
endforeach

test(
  'tables',
  executable('test-tables', 'test-tables.c', dependencies: core_dep),
  env: known_leaks + {'G_TEST_SRCDIR': meson.current_source_dir()},
  protocol: 'tap',
  suite: 'settings',
)
