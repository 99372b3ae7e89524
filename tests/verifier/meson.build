arb_dependencies = [compiler.find_library('flint-arb'), compiler.find_library('flint')]
verifier_test_dependencies = [verifier_dep, cmocka_dep, arb_dependencies]

verifier_support = static_library('verifier_support', 'oracle.c', 'support.c', 'toy.c',
  dependencies: verifier_test_dependencies)

foreach name : ['interval', 'matrix', 'runtime', 'eigenvalue', 'field', 'supremum', 'ball',
                'constants', 'closing', 'hypotheses']
  test(name,
    executable('test_' + name, 'test_' + name + '.c', link_with: verifier_support,
      dependencies: verifier_test_dependencies),
    suite: 'verifier', timeout: 600)
endforeach

executable('bench_product', 'bench_product.c', dependencies: [verifier_dep, arb_dependencies])
