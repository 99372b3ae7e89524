subdir('spectral')
subdir('witness')
subdir('released')
subdir('certify')
subdir('continuation')
subdir('evolution')
subdir('export')
subdir('batch')
subdir('cli')
subdir('zero')
subdir('far_field')
subdir('solve')
subdir('io')
subdir('fem')
subdir('search')

test('small theorems', python,
  args: ['-B', files('test_end_to_end.py'), leray_solve, leray_verify, 'SmallCount', 'Alone'],
  suite: 'solver', timeout: 300)
test('small interval', python,
  args: ['-B', files('test_end_to_end.py'), leray_solve, leray_verify, 'SmallInterval'],
  suite: 'solver', timeout: 300)
foreach name, tests : {
  'mode': ['Modes'], 'asymmetric': ['Asymmetric', 'Imperfect'], 'count': ['Counts'],
  'branch': ['Branches']}
  test(name + ' theorems', python,
    args: ['-B', files('test_end_to_end.py'), leray_solve, leray_verify, tests],
    suite: 'slow', timeout: 1200)
endforeach
test('one-term theorem', python,
  args: ['-B', files('test_end_to_end.py'), leray_solve, leray_verify, 'OneTerm'],
  suite: 'slow', timeout: 1200, priority: 2)
test('large flow theorem', python,
  args: ['-B', files('test_end_to_end.py'), leray_solve, leray_verify, 'LargeFlow'],
  suite: 'slow', timeout: 1800, priority: 2)
test('published theorem', matio_dep.found() ? python : disabler(),
  args: ['-B', files('test_end_to_end.py'), leray_solve, leray_verify, 'Published'],
  suite: 'slow', timeout: 1200, priority: 2)
subdir('poisson')
