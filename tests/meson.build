# What is missing becomes a disabler, which drops every target and test that uses it.
# With -Dtests=true nothing is dropped: the configuration or the test fails.
all_tests = get_option('tests') == 'true'

cmocka_dep = dependency('cmocka', required: all_tests, disabler: true)
if not is_disabler(cmocka_dep) and cmocka_dep.version().version_compare('>= 2')
  # It deprecates assertions whose successors version 1 lacks.
  cmocka_dep = declare_dependency(dependencies: cmocka_dep,
    compile_args: '-Wno-deprecated-declarations')
endif

# Arb is part of FLINT from version 3 on.
arb_dep = dependency('flint', version: '>= 3', required: false, include_type: 'system')
if arb_dep.found()
  arb_dep = declare_dependency(dependencies: arb_dep,
    compile_args: '-idirafter' + arb_dep.get_variable('includedir') / 'flint')
else
  arb_dep = declare_dependency(dependencies: [
    compiler.find_library('flint-arb', required: all_tests, disabler: true),
    compiler.find_library('flint', required: all_tests, disabler: true)])
endif

python = disabler()
foreach name : ['python3', '/usr/bin/python3']
  candidate = find_program(name, required: false)
  if is_disabler(python) and candidate.found() and run_command(
      candidate, '-c', 'import h5py, matplotlib, numpy, scipy', check: false).returncode() == 0
    python = candidate
  endif
endforeach
if is_disabler(python) and all_tests
  python = find_program('python3')
endif

summary({
  'C tests (cmocka)': not is_disabler(cmocka_dep),
  'Tests against Arb': not is_disabler(cmocka_dep) and not is_disabler(arb_dep),
  'Python tests (h5py, matplotlib, NumPy, SciPy)': not is_disabler(python),
}, bool_yn: true)

# The solver's writer of certificates, for the tests that are built without the solver.
writer_dep = declare_dependency(
  link_with: static_library('writer',
    '../solver/io/atomic_file.c', '../solver/io/certificate_write.c', '../solver/io/image.c',
    dependencies: common_dep),
  dependencies: common_dep)

subdir('common')
subdir('verifier')
subdir('tools')
if get_option('solver')
  subdir('solver')
  subdir('fuzz')
endif
