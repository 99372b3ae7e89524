test('command line', python,
  args: ['-B', files('test_command_line.py'), leray_solve, 'Manners'],
  suite: 'solver', timeout: 600)
test('batches', python, args: ['-B', files('test_command_line.py'), leray_solve, 'Batches'],
  suite: ['solver', 'slow'], timeout: 600)
test('interrupted batch', python,
  args: ['-B', files('test_command_line.py'), leray_solve, 'Interrupted'],
  suite: ['solver', 'slow'], timeout: 600)
test('surroundings', python, args: ['-B', files('test_surroundings.py'), leray_solve],
  suite: 'solver', timeout: 120)
foreach name : ['Written', 'Neighbourhood', 'Bundle']
  test('statements ' + name.to_lower(), python,
    args: ['-B', files('test_statements.py'), leray_solve, leray_verify, name],
    suite: ['solver', 'slow'], timeout: 900)
endforeach
test('statement text',
  executable('test_statement_text', 'test_statement_text.c', dependencies: [cli_dep, cmocka_dep]),
  suite: 'solver')
