test('evolve command', python, args: ['-B', files('test_evolve.py'), leray_solve, 'Command'],
  suite: 'solver', timeout: 600)
test('evolve reference', python, args: ['-B', files('test_evolve.py'), leray_solve, 'Reference'],
  suite: 'slow', timeout: 1200)
test('evolve onset', executable('test_onset', 'test_onset.c',
    dependencies: [evolution_dep, cmocka_dep]),
  suite: 'solver')
