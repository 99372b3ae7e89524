test('zero', executable('test_zero', 'test_zero.c', dependencies: [zero_dep, cmocka_dep]),
  suite: 'solver')
