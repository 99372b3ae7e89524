foreach name : ['bench', 'run']
  test('tools ' + name, find_program('/usr/bin/python3', 'python3'),
    args: ['-B', files('test_' + name + '.py')], suite: 'tools', timeout: 120)
endforeach
