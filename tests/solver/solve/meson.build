foreach name, suite : {
  'branch': 'slow',
  'cayley': 'slow',
  'fit': 'spectral',
  'flow': 'spectral',
  'ladder': 'spectral',
  'lyapunov': 'spectral',
  'normal_form': 'spectral',
  'system': 'spectral',
  'refine': ['spectral', 'slow'],
  'responses': ['spectral', 'slow'],
  'reference': 'slow',
}
  test('solve ' + name,
    executable('test_' + name, 'test_' + name + '.c',
      link_with: spectral_support, dependencies: [solve_dep, cmocka_dep]),
    suite: suite, timeout: 900)
endforeach

test('saved fields',
  executable('test_portrait', 'test_portrait.c',
    link_with: spectral_support, dependencies: [profile_dep, cmocka_dep]),
  suite: 'spectral', timeout: 300)
