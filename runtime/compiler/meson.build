# The only code that includes LLVM. It is loaded when first needed, and finds the runtime's
# functions in the process.
llvm_dep = dependency('llvm', version: '>=19', method: 'config-tool', include_type: 'system')

# Only the parts of LLVM that it uses are linked in, which halves the time to load it.
llvm_link_args = run_command(find_program('llvm-config'), '--link-static', '--ldflags', '--libs',
  'orcjit', 'passes', 'x86codegen', 'x86asmparser', check: true).stdout().split()
llvm_link_args += ['-l:libzstd.so.1', '-Wl,--gc-sections,--exclude-libs,ALL,-z,pack-relative-relocs']

compiler_plugin = shared_module('morula-compiler',
  'activation.cc',
  'arithmetic.cc',
  'calls.cc',
  'code_generator.cc',
  'code_tables.cc',
  'control_flow.cc',
  'escape_analysis.cc',
  'function_state.cc',
  'inlining.cc',
  'intrinsics.cc',
  'ir_builder.cc',
  'java_value.cc',
  'loop_checks.cc',
  'lowering.cc',
  'memory_access.cc',
  'method_plan.cc',
  'objects.cc',
  'optimizer.cc',
  'orc_loader.cc',
  'plugin.cc',
  'raw_access.cc',
  'register_types.cc',
  'safepoints.cc',
  'share_slots.cc',
  'translate.cc',
  'type_checks.cc',
  cpp_pch: meson.project_source_root() / 'scripts/pch/llvm.h',
  # Nearly all of a compilation's time is spent in LLVM's own code.
  override_options: ['optimization=1'],
  gnu_symbol_visibility: 'inlineshidden',
  include_directories: root_include,
  dependencies: [llvm_dep.partial_dependency(compile_args: true, includes: true), fmt_dep, zlib_dep],
  link_args: llvm_link_args,
  install: true, install_dir: 'lib/morula')
