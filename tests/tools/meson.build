foreach name : ['bench', 'run']
  test('tools ' + name, python,
    args: ['-B', files('test_' + name + '.py')], suite: 'tools', timeout: 120)
endforeach
