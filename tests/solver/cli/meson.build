test('command line', find_program('/usr/bin/python3', 'python3'),
  args: ['-B', files('test_command_line.py'), leray_solve],
  suite: 'solver', timeout: 600)
