subdir('witness')
subdir('export')
subdir('pipeline/batch')
subdir('cli')
subdir('far_field')
subdir('spectral')
subdir('io')
subdir('fem')
subdir('search')

test('published theorem', python,
  args: ['-B', files('test_end_to_end.py'), leray_solve, leray_verify],
  suite: 'slow', timeout: 1200, priority: 2)
