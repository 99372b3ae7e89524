foreach name : ['case', 'plan']
  test('batch ' + name, executable('test_' + name, 'test_' + name + '.c',
      dependencies: [batch_dep, cmocka_dep]),
    suite: 'solver')
endforeach
