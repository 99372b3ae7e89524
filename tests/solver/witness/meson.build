foreach name : ['directions', 'forecast', 'majorant', 'roots', 'symmetric']
  test('witness ' + name,
    executable('test_' + name, 'test_' + name + '.c',
      dependencies: [name == 'forecast' ? cli_dep : witness_dep, cmocka_dep]),
    suite: 'solver', timeout: 300)
endforeach

test('witness count',
  executable('test_count', 'test_count.c',
    link_with: spectral_support, dependencies: [witness_dep, cmocka_dep]),
  suite: 'slow', timeout: 900)
