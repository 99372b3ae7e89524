export_python = find_program('/usr/bin/python3', 'python3')
test('export', export_python, args: ['-B', files('test_export.py'), leray_solve],
  suite: 'export', timeout: 300)
test('plot', export_python, args: ['-B', files('test_plot.py')], suite: 'export', timeout: 300)
