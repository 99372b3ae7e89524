foreach name : ['far_field', 'samples', 'table']
  test('far field: ' + name, executable('test_' + name, 'test_' + name + '.c',
      dependencies: [io_dep, cmocka_dep]),
    suite: 'solver')
endforeach
