spectral_support = static_library('spectral_support', 'support.c',
  dependencies: [spectral_dep, cmocka_dep])

foreach name : ['evaluate', 'published', 'refine', 'responses']
  test('spectral ' + name,
    executable('test_' + name, 'test_' + name + '.c',
      c_args: '-DLERAY_SOURCE_ROOT="@0@"'.format(meson.project_source_root()),
      link_with: spectral_support, dependencies: [spectral_dep, cmocka_dep]),
    suite: 'spectral', timeout: 300)
endforeach

test('spectral import command', python,
  args: ['-B', files('test_import_command.py'), leray_solve],
  suite: 'spectral', timeout: 300)
