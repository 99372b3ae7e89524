test('certificate command', python,
  args: ['-B', files('test_command.py'), leray_solve, 'Certificate'],
  suite: 'solver', timeout: 300)
test('certificate choice', python,
  args: ['-B', files('test_command.py'), leray_solve, 'Unstable'],
  suite: 'slow', timeout: 600)
