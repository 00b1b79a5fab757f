# Only OpenCL's headers are needed: the loader is opened at run time.
opencl_none = files('none.c')
opencl_dep = declare_dependency(sources: opencl_none)
opencl_include = include_directories('.')

gmodule = dependency('gmodule-no-export-2.0', required: get_option('opencl'))
has_opencl = gmodule.found() and cc.has_header(
  'CL/cl.h',
  args: '-DCL_TARGET_OPENCL_VERSION=120',
  required: get_option('opencl'),
)
if not has_opencl
  subdir_done()
endif

# The driver compiles the kernels, from one text that is built into the library.
opencl_text = custom_target(
  input: 'kernels.cl',
  output: 'kernels.i',
  depfile: 'kernels.d',
  command: [
    cc.cmd_array(), '-E', '-P', '-undef', '-nostdinc', '-D__OPENCL_C_VERSION__=120',
    '-I', meson.project_source_root() / 'core',
    '-MD', '-MF', '@DEPFILE@', '-MT', '@OUTPUT@', '-x', 'c', '@INPUT@', '-o', '@OUTPUT@',
  ],
)
opencl_source = custom_target(
  input: opencl_text,
  output: 'source.c',
  command: [find_program('python3'), files('embed.py'), 'fp_cl_source', '@INPUT@', '@OUTPUT@'],
)

opencl_dep = declare_dependency(
  sources: [
    files('backend.c', 'binaries.c', 'device.c', 'discover.c', 'loader.c', 'programs.c', 'queue.c'),
    opencl_source,
  ],
  dependencies: gmodule,
)
