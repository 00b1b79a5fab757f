gtk = dependency('gtk+-3.0', version: '>= 3.22', required: get_option('gimp'), include_type: 'system')
if get_option('gimp').disabled() or not gtk.found()
  ui_dep = disabler()
  subdir_done()
endif

ui_sources = files(
  'actions.c',
  'browser.c',
  'brush.c',
  'canvas.c',
  'catalogue.c',
  'control.c',
  'detail-options.c',
  'draft.c',
  'effect-options.c',
  'footer.c',
  'frame.c',
  'gallery.c',
  'habits.c',
  'model.c',
  'number.c',
  'options.c',
  'overlay.c',
  'painter.c',
  'painting.c',
  'preset-buttons.c',
  'preset-strip.c',
  'preview.c',
  'prompt.c',
  'request.c',
  'settings-panel.c',
  'step-list.c',
  'subject.c',
  'thumbnail.c',
  'tile.c',
  'tint.c',
  'toast.c',
  'updater.c',
  'viewport.c',
  'widgets.c',
  'window.c',
  'worker.c',
)
ui_sources += import('gnome').compile_resources(
  'ui-resources',
  'ui.gresource.xml',
  c_name: 'fp_ui',
  extra_args: '--manual-register',
)

ui_static = static_library(
  'flowpaint-ui',
  ui_sources,
  c_args: '-DG_LOG_DOMAIN="flowpaint-ui"',
  dependencies: [core_dep, gtk],
)
# Hosts include "ui/window.h".
ui_dep = declare_dependency(
  link_with: ui_static,
  include_directories: '..',
  dependencies: [core_dep, gtk],
)
