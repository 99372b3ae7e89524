test('command line', python,
  args: ['-B', files('test_command_line.py'), leray_solve],
  suite: 'solver', timeout: 600)
test('surroundings', python, args: ['-B', files('test_surroundings.py'), leray_solve],
  suite: 'solver', timeout: 120)
