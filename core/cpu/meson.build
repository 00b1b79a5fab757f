instruction_sets = {'scalar': ['-DFP_LANES=1']}
if host_machine.cpu_family() == 'x86_64'
  instruction_sets += {
    'sse2': ['-DFP_LANES=4'],
    'avx2': ['-DFP_LANES=8', '-mavx2', '-mfma'],
    'avx512': ['-DFP_LANES=16', '-mavx512f', '-mavx512dq', '-mfma'],
  }
elif host_machine.cpu_family() == 'aarch64'
  instruction_sets += {'neon': ['-DFP_LANES=4']}
endif

# GCC's early scheduler interleaves a kernel's independent chains, which is worth about 15%. Its
# second model of register pressure keeps the streamlines' loops from spilling.
kernel_flags = ['-ffp-contract=fast', '-fno-math-errno', '-fno-trapping-math']
if cc.get_id() == 'gcc' and get_option('b_sanitize') == 'none'
  kernel_flags += ['-fschedule-insns', '-fsched-pressure', '--param=sched-pressure-algorithm=2']
endif

# Under the sanitizers a kernel keeps its vectors in registers, and so runs twice as fast, only with
# -O2 and without tracked scopes. The scalar build of the same source does track them.
vector_flags = []
if get_option('b_sanitize') != 'none'
  vector_flags = ['-O2', '-fno-sanitize-address-use-after-scope']
endif

kernel_libraries = []
foreach isa, flags : instruction_sets
  kernel_libraries += static_library(
    'kernels-' + isa,
    'kernels.c',
    c_args: ['-DFP_ISA=' + isa] + kernel_flags + flags + (isa == 'scalar' ? [] : vector_flags),
    include_directories: core_include,
    dependencies: glib,
    gnu_symbol_visibility: 'hidden',
    pic: true,
    # The kernels are vectorised and unrolled already; -O3 only takes longer to compile.
    override_options: get_option('optimization') == '3' ? ['optimization=2'] : [],
  )
endforeach

core_sources += files('cores.c', 'cpu.c', 'isa.c', 'queue.c', 'task.c')
