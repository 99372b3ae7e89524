fem_test_dep = declare_dependency(
  link_with: static_library('fem_support', 'support.c', dependencies: [fem_dep, cmocka_dep]),
  compile_args: '-DLERAY_SOURCE_ROOT="@0@"'.format(meson.project_source_root()),
  dependencies: [fem_dep, cmocka_dep])

# One thread; and an Open MPI that starts without a launcher needs no daemon and no network.
fem_command_environment = {'OMP_NUM_THREADS': '1', 'OPENBLAS_NUM_THREADS': '1'}
fem_test_environment = fem_command_environment + {
  'OMPI_MCA_ess_singleton_isolated': '1', 'OMPI_MCA_pml': 'ob1', 'OMPI_MCA_btl': 'self'}

foreach name, speed : {'convergence': ['slow'], 'interface': [], 'modes': ['slow'], 'reference': ['slow'],
                       'walk': ['slow']}
  test('fem ' + name, executable('test_' + name, 'test_' + name + '.c', dependencies: fem_test_dep),
    env: fem_test_environment, suite: ['fem'] + speed, timeout: 600)
endforeach

test('fem commands', python,
  args: ['-B', files('test_commands.py'), leray_solve],
  env: fem_command_environment, suite: ['fem', 'slow'], timeout: 600)

foreach name : ['Usual', 'Hard']
  test('fem spectrum ' + name.to_lower(), python,
    args: ['-B', files('test_spectrum.py'), leray_solve, name],
    env: fem_command_environment, suite: 'slow', timeout: 900)
endforeach

foreach name, suite : {'Quick': 'fem', 'Slow': 'slow'}
  test('fem profiles ' + name.to_lower(), python,
    args: ['-B', files('test_profiles.py'), leray_solve, name],
    env: fem_command_environment, suite: suite, timeout: 900)
endforeach

# A program without the sanitizers cannot load a library that has them.
if get_option('b_sanitize') in ['none', '']
  test('fem installed', python,
    args: ['-B', files('test_installed.py'), meson.project_build_root(), compiler.cmd_array()],
    depends: [leray_library, leray_solve], env: fem_test_environment, suite: 'fem', timeout: 600)
endif

test('fem released header', executable('released_caller', 'released_caller.c', dependencies: fem_dep),
  env: fem_test_environment, suite: 'fem', timeout: 600)

executable('bench_fem', 'bench_fem.c', dependencies: fem_dep)
