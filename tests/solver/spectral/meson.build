spectral_support = static_library('spectral_support', 'support.c',
  dependencies: [spectral_dep, cmocka_dep])

foreach name : ['evaluate', 'refine', 'responses']
  test('spectral ' + name,
    executable('test_' + name, 'test_' + name + '.c',
      c_args: '-DLERAY_SOURCE_ROOT="@0@"'.format(meson.project_source_root()),
      link_with: spectral_support, dependencies: [spectral_dep, cmocka_dep]),
    suite: 'spectral', timeout: 300)
endforeach
