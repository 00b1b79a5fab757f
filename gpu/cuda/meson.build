# The tests build these same files against a stand-in for the runtime.
cuda_sources = files('backend.c', 'context.c', 'discover.c', 'transfer.c')
cuda_include = include_directories('.')
cuda_none = files('none.c')
cuda_dep = declare_dependency(sources: cuda_none)

cuda = get_option('cuda').require(not meson.is_cross_build(), error_message: 'this is a cross build')
nvcc = find_program('nvcc', '/usr/local/cuda/bin/nvcc', required: cuda)
if not nvcc.found()
  subdir_done()
endif

# nvcc knows where its own toolkit lies.
cuda_include_dirs = []
cuda_library_dirs = []
probe = run_command(
  nvcc, '--verbose', '--ptx', '-arch=compute_75', files('probe.cu'),
  '-o', meson.current_build_dir() / 'probe.ptx',
  check: false,
)
foreach line : probe.stderr().split('\n')
  if line.startswith('#$ INCLUDES=') or line.startswith('#$ LIBRARIES=')
    foreach word : line.replace('"', ' ').split()
      if word.startswith('-I')
        cuda_include_dirs += word.substring(2)
      elif word.startswith('-L')
        cuda_library_dirs += word.substring(2)
      endif
    endforeach
  endif
endforeach

cuda = cuda.require(
  probe.returncode() == 0,
  error_message: 'nvcc is older than 11.7, or does not work with this C++ compiler',
)
cudart = cc.find_library('cudart_static', dirs: cuda_library_dirs, required: cuda)
if not cudart.found()
  message('CUDA is left out; -Dcuda=enabled says why')
  subdir_done()
endif

# The kernels are compiled once, to PTX that the driver can translate for any later card, and that is
# assembled for the first card of each generation, whose code the rest of it runs.
cuda_code = ['compute_75']
known_code = run_command(nvcc, '--list-gpu-code', check: true).stdout().split()
foreach code : ['sm_75', 'sm_80', 'sm_90', 'sm_100', 'sm_120']
  if code in known_code
    cuda_code += code
  endif
endforeach

cuda_kernels = custom_target(
  input: 'kernels.cu',
  output: 'kernels.o',
  depfile: 'kernels.d',
  command: [
    nvcc, '-c', '@INPUT@', '-o', '@OUTPUT@', '-MD', '-MF', '@DEPFILE@',
    '-I', meson.project_source_root() / 'core',
    '-arch=compute_75', '-code=' + ','.join(cuda_code),
    '--ftz=true', # as on the CPU
    '-Xfatbin=-compress-all',
    '-Xptxas=--warn-on-spills,--warn-on-double-precision-use',
    # These spare the hosts a C++ library.
    '-Xcompiler=-fno-exceptions,-fno-threadsafe-statics',
    '-Xcompiler=-O2,-fPIC,-fvisibility=hidden',
    get_option('werror') ? ['-Werror=all-warnings'] : [],
  ],
)

cuda_dep = declare_dependency(
  sources: [cuda_sources, cuda_kernels],
  include_directories: include_directories(cuda_include_dirs, is_system: true),
  dependencies: [
    cudart,
    dependency('threads'),
    cc.find_library('dl', required: false),
    cc.find_library('rt', required: false),
  ],
)
