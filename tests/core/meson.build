# tools/test-neon builds these too.
test_kernels = executable(
  'test-kernels',
  'kernels/brush.c',
  'kernels/color.c',
  'kernels/edges.c',
  'kernels/kuwahara.c',
  'kernels/light.c',
  'kernels/linear.c',
  'kernels/main.c',
  'kernels/media.c',
  'kernels/samples.c',
  'kernels/strokes.c',
  'kernels/surface.c',
  'kernels/tensor.c',
  'kernels/watercolor.c',
  dependencies: core_dep,
)
test('kernels', test_kernels, protocol: 'tap', suite: 'core')

test(
  'cores',
  executable('test-cores', 'test-cores.c', dependencies: core_dep),
  env: known_leaks,
  protocol: 'tap',
  suite: 'core',
)

allocations = disabler()

# probe.c stands in for these three functions of the engine.
wrapped = ['-Wl,--wrap=fp_device_open,--wrap=fp_plan_blocks,--wrap=fp_plan_tiles']
if not cc.has_multi_link_arguments(wrapped)
  warning('The linker has no --wrap, so most of core\'s tests are left out')
  subdir_done()
endif

allocations = declare_dependency(
  sources: 'allocations.c',
  link_args: '-Wl,--wrap=fp_alloc,--wrap=fp_free,--wrap=g_try_malloc',
)

core_harness = declare_dependency(
  link_whole: static_library('harness', 'harness.c', 'picture.c', 'probe.c', dependencies: core_dep),
  link_args: wrapped,
  dependencies: core_dep,
)

photos = declare_dependency(
  sources: 'photo.c',
  compile_args: [
    '-DPHOTOS="@0@"'.format(meson.project_source_root() / 'data' / 'photos'),
    '-DRELEASED="@0@"'.format(meson.current_source_dir() / 'released'),
  ],
  dependencies: dependency('gdk-pixbuf-2.0', required: false, disabler: true),
)

foreach name, needs : {
  'regions': [],
  'every-setting': [],
  'pixels': [],
  'reuse': [],
  'runs': allocations,
  'maps': [],
  'cures': [],
  'released': photos,
  'kuwahara': [],
  'painters': [],
  'scale': photos,
  'flow': photos,
  'experiments': photos,
}
  test(
    name,
    executable('test-' + name, 'test-' + name + '.c', dependencies: [core_harness, needs]),
    protocol: 'tap',
    suite: 'core',
    timeout: 120,
    priority: name == 'regions' ? 1 : 0, # the longest starts first
  )
endforeach
