test('export', python, args: ['-B', files('test_export.py'), leray_solve],
  suite: 'export', timeout: 300)
test('export in VTK and meshio', python, args: ['-B', files('test_readers.py'), leray_solve],
  suite: 'export', timeout: 300)
