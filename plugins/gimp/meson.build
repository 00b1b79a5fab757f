# One plug-in is built: for GIMP 3 if its library is there, unless `gimp_version` says otherwise.
libgimp = dependency('', required: false)
if get_option('gimp_version') != '2.10' and get_option('gimp').allowed()
  libgimp = dependency(
    'gimpui-3.0',
    required: get_option('gimp_version') == '3.0',
    include_type: 'system',
  )
endif
if libgimp.found()
  gimp_api = '3.0'
  adapter_dir = '3.0'
  adapter_sources = files('3.0/adapter.c', '3.0/effect.c', '3.0/effect-mask.c', '3.0/main.c', '3.0/window.c')
else
  # Its libgimpui is GTK 2 and cannot share a process with the dialog's GTK 3.
  libgimp = dependency('gimp-2.0', version: '>= 2.10', required: get_option('gimp'), include_type: 'system')
  gimp_api = '2.0'
  adapter_dir = '2.10'
  adapter_sources = files('2.10/adapter.c', '2.10/main.c', '2.10/window.c')
endif
if not libgimp.found()
  subdir_done()
endif

plug_in_sources = adapter_sources + files(
  'apply.c',
  'arguments.c',
  'batch.c',
  'drawable.c',
  'last-values.c',
  'maps.c',
  'pixels.c',
  'procedures.c',
  'read-ahead.c',
  'run.c',
  'session.c',
  'shadow.c',
  'snapshot.c',
  'target.c',
)
plug_in_deps = [core_dep, translations_dep, libgimp, dependency('gegl-0.4', include_type: 'system')]

plug_in_sources += files('dialog.c', 'dialog-color.c', 'dialog-host.c')
plug_in_deps += ui_dep

plug_in_dir = get_option('libdir') / 'gimp' / gimp_api / 'plug-ins/flowpaint'
prefix_from_plug_in = ''
foreach _ : plug_in_dir.split('/')
  prefix_from_plug_in += '../'
endforeach

executable(
  'flowpaint',
  plug_in_sources,
  c_args: [
    '-DFP_LOCALE_FROM_PLUG_IN="@0@"'.format(prefix_from_plug_in / get_option('localedir')),
    '-DFP_COMMAND_FROM_PLUG_IN="@0@"'.format(prefix_from_plug_in / get_option('bindir') / 'flowpaint'),
    cc.get_supported_arguments('-fno-trapping-math'), # lets the rounding loops be vectorised
  ],
  include_directories: adapter_dir,
  dependencies: plug_in_deps,
  win_subsystem: 'windows',
  install: true,
  install_dir: plug_in_dir,
)
