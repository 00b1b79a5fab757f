gegl = dependency('gegl-0.4', version: '>= 0.4.30', required: get_option('gegl'), include_type: 'system')
if not gegl.found()
  subdir_done()
endif

module_dir = get_option('libdir') / 'gegl-0.4'
prefix_from_module = ''
foreach _ : module_dir.split('/')
  prefix_from_module += '../'
endforeach

gegl_module = shared_module(
  'flowpaint',
  'conditions.c',
  'description.c',
  'failure.c',
  'filter-operation.c',
  'module.c',
  'operation.c',
  'pads.c',
  'pad.c',
  'properties.c',
  'recipe-operation.c',
  'uncrop.c',
  name_prefix: '',
  c_args: '-DFP_LOCALE_FROM_MODULE="@0@"'.format(prefix_from_module / get_option('localedir')),
  dependencies: [controls_dep, translations_dep, gegl],
  # GEGL loads modules into one namespace, where core's symbols have no business.
  link_args: cc.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  gnu_symbol_visibility: 'hidden',
  install: true,
  install_dir: module_dir,
)
gegl_module_dir = meson.current_build_dir()
