foreach name : ['case', 'plan']
  test('batch ' + name, executable('test_' + name, 'test_' + name + '.c',
      c_args: '-DLERAY_SOURCE_ROOT="@0@"'.format(meson.project_source_root()),
      dependencies: [batch_dep, cmocka_dep]),
    suite: 'solver')
endforeach
