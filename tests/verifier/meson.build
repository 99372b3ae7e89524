verifier_test_dependencies = [verifier_dep, cmocka_dep, arb_dep]

verifier_support = static_library('verifier_support', 'expected.c', 'ledger.c', 'oracle.c',
  'oracle_ball.c', 'reports.c', 'slice.c', 'support.c', 'toy.c',
  dependencies: verifier_test_dependencies)

foreach name : ['interval', 'matrix', 'runtime', 'eigenvalue', 'field', 'supremum', 'omega',
                'ball', 'guards', 'classes', 'constants', 'closing', 'hypotheses', 'claims',
                'report', 'defects', 'piece', 'lyapunov', 'polynomials', 'order', 'count',
                'branch', 'bifurcation', 'conclusion']
  test(name,
    executable('test_' + name, 'test_' + name + '.c', link_with: verifier_support,
      link_args: name == 'defects' ? ['-Wl,--wrap=gauss_create'] : [],
      dependencies: [verifier_test_dependencies, writer_dep]),
    env: {'KMP_INHERIT_FP_CONTROL': 'false'}, # or LLVM's OpenMP resets each thread's rounding
    suite: 'verifier', timeout: 600)
endforeach

executable('bench_product', 'bench_product.c', dependencies: [verifier_dep, arb_dep])

write_toy = executable('write_toy', 'write_toy.c', link_with: verifier_support,
  dependencies: [verifier_test_dependencies, writer_dep])
test('verifier command', python,
  args: ['-B', files('test_command.py'), leray_verify, write_toy, compiler.cmd_array()],
  env: hdf5_needs_mpi ? {'HDF5_NEEDS_MPI': '1'} : {},
  suite: 'verifier', timeout: 600)
test('lists of claims', python,
  args: ['-B', files('test_lists.py'), leray_verify, write_toy, 'Lists'],
  suite: 'verifier', timeout: 600)
test('memory of 200 claims', python,
  args: ['-B', files('test_lists.py'), leray_verify, write_toy, 'Memory'],
  suite: ['verifier', 'slow'], timeout: 900)
test('mutations apply', python, args: [files('../../tools/mutate'), '--check'],
  suite: 'verifier')

foreach name : ['Shipped', 'Altered']
  test(name.to_lower() + ' certificates', python,
    args: ['-B', files('test_results.py'), leray_verify, name],
    suite: ['verifier', 'slow'], timeout: 900, priority: 1)
endforeach

test('poisson',
  executable('test_poisson', 'test_poisson.c', link_with: verifier_support,
    dependencies: verifier_test_dependencies),
  suite: 'verifier', timeout: 600)
test('poisson files', python, args: ['-B', files('test_poisson_files.py'), leray_verify],
  suite: 'verifier', timeout: 600)

foreach name : ['neighbourhood', 'statement', 'syntax']
  test(name,
    executable('test_' + name, 'test_' + name + '.c', 'measured.c', link_with: verifier_support,
      dependencies: verifier_test_dependencies),
    suite: 'verifier', timeout: 600)
endforeach
test('statements of a fraction',
  executable('test_fraction', 'test_fraction.c', link_with: verifier_support,
    c_args: '-DRESULTS="@0@"'.format(meson.project_source_root() / 'results'),
    dependencies: verifier_test_dependencies),
  suite: ['verifier', 'slow'], timeout: 900)

if get_option('solver')
  test('altered counts', python,
    args: ['-B', files('test_altered_counts.py'), leray_verify, leray_solve],
    suite: ['verifier', 'slow'], timeout: 900)
endif
