foreach name : ['closing', 'directions', 'majorant', 'roots', 'symmetric', 'witness']
  test('witness ' + name,
    executable('test_' + name, 'test_' + name + '.c', dependencies: [witness_dep, cmocka_dep]),
    suite: 'witness', timeout: 300)
endforeach
