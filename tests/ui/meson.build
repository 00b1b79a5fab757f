if is_disabler(ui_dep)
  subdir_done()
endif

test(
  'viewport',
  executable('test-viewport', 'test-viewport.c', dependencies: ui_dep),
  protocol: 'tap',
  suite: 'ui',
)

# Without a display of their own these report themselves skipped.
xvfb_run = find_program('xvfb-run', required: false)
fixture = static_library('fixture', 'fixture.c', 'fixture-host.c', 'fixture-screen.c', dependencies: ui_dep)
# xvfb-run's search for a free display is not safe against itself, so each starts elsewhere.
displays = {
  'controls': '110',
  'presets': '120',
  'preview': '130',
  'window': '140',
  'gallery': '150',
  'detail': '160',
  'effects': '170',
}
foreach name, display : displays
  program = executable('test-' + name, 'test-' + name + '.c', link_with: fixture, dependencies: ui_dep)
  test(
    'dialog-' + name,
    xvfb_run.found() ? xvfb_run : program,
    args: xvfb_run.found() ? ['-n', display, '-a', '-s', '-screen 0 1366x768x24', program] : [],
    env: {'DISPLAY': '', 'NO_AT_BRIDGE': '1', 'GSETTINGS_BACKEND': 'memory'},
    protocol: 'tap',
    suite: 'ui',
    timeout: 120,
  )
endforeach
