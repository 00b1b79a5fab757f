pixbuf = dependency('gdk-pixbuf-2.0', required: false)
if pixbuf.found()
  executable(
    'time-core',
    'time-core.c',
    'picture.c',
    c_args: '-DSAMPLE_PHOTO="@0@"'.format(meson.project_source_root() / 'data/photos/coffee.png'),
    dependencies: [core_dep, pixbuf],
  )
  wrapped = '-Wl,--wrap=fp_task_run,--wrap=fp_usable_cores'
  if cc.has_link_argument(wrapped)
    executable(
      'time-tasks',
      'time-tasks.c',
      'picture.c',
      link_args: wrapped,
      dependencies: [core_dep, pixbuf],
    )
  endif
  executable('write-gallery', 'gallery.c', 'picture.c', dependencies: [core_dep, pixbuf])
endif
if gegl.found()
  executable('time-chunks', 'time-chunks.c', dependencies: gegl)
endif

filter_reference = executable(
  'write-filter-reference',
  'filter-reference.c',
  dependencies: [core_dep, wording_dep],
)
filter_page = meson.project_source_root() / 'docs/filters.md'
run_target('filter-reference', command: [filter_reference, 'write', filter_page])
test('filter-reference', filter_reference, args: ['check', filter_page], suite: 'docs')

if host_machine.cpu_family() == 'x86_64'
  executable('time-limits', 'time-limits.c', dependencies: glib)
endif
