# The manual's filter reference words the tables in the same way.
wording_dep = declare_dependency(
  sources: files('wording.c'),
  include_directories: include_directories('..'),
)

if cli.disabled()
  subdir_done()
endif

executable(
  'flowpaint',
  'describe.c',
  'devices.c',
  'install.c',
  'main.c',
  'progress.c',
  'run.c',
  c_args: [
    '-DFP_PREFIX="@0@"'.format(get_option('prefix')),
    '-DFP_BIN_DIR="@0@"'.format(get_option('bindir')),
    '-DFP_LOCALE_DIR="@0@"'.format(get_option('localedir')),
  ],
  dependencies: [core_dep, batch_dep, wording_dep],
  install: true,
)

install_man(
  configure_file(
    input: 'flowpaint.1.in',
    output: 'flowpaint.1',
    configuration: {'VERSION': meson.project_version()},
  ),
)
install_data(
  'flowpaint.bash',
  rename: 'flowpaint',
  install_dir: get_option('datadir') / 'bash-completion/completions',
)
