foreach name : ['far_field', 'samples', 'table']
  test('far field: ' + name, executable('test_' + name, 'test_' + name + '.c',
      c_args: '-DDATA="@0@"'.format(meson.current_source_dir() / 'data'),
      dependencies: [io_dep, cmocka_dep]),
    suite: 'solver')
endforeach
