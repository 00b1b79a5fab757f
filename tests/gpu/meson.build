scene = files('scene.c')
if has_opencl and host_machine.system() != 'windows' and not is_disabler(allocations)
  subdir('opencl')
endif

# The CUDA back end's own source and entry points, against a stand-in for the CUDA runtime. They need no
# CUDA, and come before core on the link line, so core's own gpu/ objects are never pulled in.
if host_machine.system() == 'windows' or not add_languages('cpp', native: false, required: false)
  subdir_done()
endif

sanitize = []
if get_option('b_sanitize') == 'none' and cc.has_multi_link_arguments('-fsanitize=address,undefined')
  sanitize = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all', '-g1']
endif
stand_in_dep = declare_dependency(
  compile_args: sanitize,
  link_args: sanitize,
  include_directories: [cuda_include, include_directories('stand-in')],
  dependencies: core_dep,
)
emulated_gpu = static_library(
  'emulated-gpu',
  cuda_sources,
  opencl_none,
  scene,
  'stand-in/grid.cpp',
  'stand-in/memory.c',
  'stand-in/runtime.c',
  cpp_args: '-Wno-unknown-pragmas',
  dependencies: stand_in_dep,
  override_options: 'optimization=1',
)

foreach name : ['emulation', 'fallback']
  test(
    name,
    executable(
      'test-' + name,
      'test-' + name + '.c',
      objects: emulated_gpu.extract_all_objects(recursive: false),
      dependencies: [stand_in_dep, allocations],
    ),
    env: {'G_SLICE': 'always-malloc'},
    protocol: 'tap',
    suite: 'gpu',
    timeout: 300,
  )
endforeach
