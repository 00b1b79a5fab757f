core_include = include_directories('.')
core_sources = files()

# The layers, each of which includes only those above it. tools/check-layers.py reads this list.
layers = ['base', 'settings', 'kernels', 'graph', 'steps', 'filters', 'run', 'cpu', 'devices', 'render']
foreach layer : layers
  if layer != 'kernels' # only headers, which each back end compiles
    subdir(layer)
  endif
endforeach

# Flowpaint's own hosts link core statically, so each is one file that runs wherever it is put.
core_static = static_library(
  'flowpaint-core',
  core_sources,
  c_args: '-DFP_BUILDING_LIBRARY',
  include_directories: core_include,
  dependencies: [glib, openmp, libm, gpu_dep],
  link_whole: kernel_libraries,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
core_dep = declare_dependency(
  link_with: core_static,
  include_directories: core_include,
  dependencies: [glib, openmp, libm],
)

# Other programs get a shared library that exports flowpaint.h and nothing else. It stays loaded, as
# OpenMP's threads outlive a call.
libflowpaint = shared_library(
  'flowpaint',
  link_whole: core_static,
  link_args: cc.get_supported_link_arguments('-Wl,-z,nodelete', '-Wl,--exclude-libs,libcudart_static.a'),
  dependencies: [glib, openmp, libm],
  version: meson.project_version(),
  install: true,
)
install_headers('flowpaint.h')
import('pkgconfig').generate(
  libflowpaint,
  description: 'Filters that turn photographs into paintings, cartoons and drawings',
  requires: glib,
)
