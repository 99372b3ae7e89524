test('samples', executable('test_samples', 'test_samples.c',
    dependencies: [far_field_dep, cmocka_dep]),
  suite: 'solver')
