test('command line', python,
  args: ['-B', files('test_command_line.py'), leray_solve],
  suite: 'solver', timeout: 600)
