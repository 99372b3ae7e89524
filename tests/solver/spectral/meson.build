spectral_support = static_library('spectral_support', 'support.c',
  dependencies: [spectral_dep, cmocka_dep])

test('spectral fields',
  executable('test_fields', 'test_fields.c',
    link_with: spectral_support, dependencies: [spectral_dep, cmocka_dep]),
  suite: 'spectral', timeout: 300)

test('spectral polynomials',
  executable('test_polynomial', 'test_polynomial.c',
    link_with: spectral_support, dependencies: [spectral_dep, cmocka_dep]),
  suite: 'spectral')
