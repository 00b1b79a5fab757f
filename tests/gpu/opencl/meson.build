# The OpenCL back end on PoCL and Oclgrind, whatever else the machine has. The tests share the
# compiled kernels, in the build folder.
on_pocl = {
  'OCL_ICD_VENDORS': 'pocl.icd',
  'POCL_CACHE_DIR': meson.current_build_dir() / 'cache/pocl',
  'POCL_WORK_GROUP_SPECIALIZATION': '0', # which would compile each kernel a second time
  'XDG_CACHE_HOME': meson.current_build_dir() / 'cache',
  'FLOWPAINT_DEVICE': 'opencl',
}

test(
  'opencl-references',
  executable(
    'test-references',
    'references.c',
    objects: test_kernels.extract_all_objects(recursive: false),
    link_args: '-Wl,--wrap=fp_cpu_isa',
    dependencies: core_dep,
  ),
  env: on_pocl,
  protocol: 'tap',
  suite: 'opencl',
  timeout: 300,
  priority: 2, # it fills the cache for the others
)

foreach name, wrap : {'pictures': ['-Wl,--wrap=fp_plan_tiles'], 'faults': []}
  test(
    'opencl-' + name,
    executable(
      'test-' + name,
      'test-' + name + '.c',
      'driver.c',
      scene,
      cuda_none,
      include_directories: opencl_include,
      link_args: wrap + '-Wl,--wrap=fp_cl_load,--wrap=fp_cl_may_have_card',
      dependencies: [core_dep, allocations],
    ),
    env: on_pocl,
    protocol: 'tap',
    suite: 'opencl',
    timeout: 300,
    priority: -1,
  )
endforeach

oclgrind = find_program('oclgrind', required: false)
if oclgrind.found()
  test(
    'oclgrind',
    executable(
      'test-oclgrind',
      'test-oclgrind.c',
      link_args: '-Wl,--wrap=fp_cache_acquire',
      dependencies: core_dep,
    ),
    args: oclgrind.full_path(),
    protocol: 'tap',
    suite: 'opencl',
    timeout: 600,
  )
endif

if find_program('clang', required: false).found()
  test('opencl-c', find_program(meson.project_source_root() / 'tools/check-opencl-c'), suite: 'opencl')
endif
