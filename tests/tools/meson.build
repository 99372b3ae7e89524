foreach name : ['bench', 'run']
  test('tools ' + name, python,
    args: ['-B', files('test_' + name + '.py')], suite: 'tools', timeout: 120)
endforeach
if get_option('solver')
  test('tools configure', python, args: ['-B', files('test_configure.py')],
    suite: ['tools', 'slow'], timeout: 300)
  test('plot solver', python, args: ['-B', files('test_plot_solver.py'), leray_solve],
    suite: ['tools', 'slow'], timeout: 300)
  foreach name : ['commands', 'example']
    test('python ' + name, python,
      args: ['-B', files('test_' + name + '.py'), leray_solve, leray_verify],
      suite: ['tools', 'slow'], timeout: 900)
  endforeach
endif
test('manual', python, args: ['-B', files('test_manual.py'), meson.project_build_root()],
  suite: 'tools', timeout: 120)
foreach name : ['far_field', 'formats', 'programs']
  test('python ' + name, python,
    args: ['-B', files('test_' + name + '.py')], suite: 'tools', timeout: 120)
endforeach
test('plot paper', python, args: ['-B', files('test_plot_paper.py')], suite: ['tools', 'slow'],
  timeout: 300)
test('plot', python, args: ['-B', files('test_plot.py')], suite: ['tools', 'slow'], timeout: 300)
test('plot proved', python, args: ['-B', files('test_plot_proved.py')], suite: ['tools', 'slow'],
  timeout: 300)
test('plot runs', python, args: ['-B', files('test_plot_runs.py')], suite: ['tools', 'slow'],
  timeout: 300)
test('python module', python, args: ['-B', files('test_module.py'), meson.project_build_root()],
  suite: 'tools', timeout: 120)

test('second opinion', python, args: ['-B', files('test_second_opinion.py')], suite: 'tools',
  timeout: 120)
test('latex', python, args: ['-B', files('test_latex.py'), 'Words'], suite: 'tools', timeout: 120)
if find_program('pdflatex', required: false).found()
  test('latex compiles', python, args: ['-B', files('test_latex.py'), 'Compiled'],
    suite: ['tools', 'slow'], timeout: 300)
endif

test('version', python, args: ['-B', files('test_version.py'), meson.project_version()],
  suite: 'tools')
test('layers', python, args: ['-B', files('test_layers.py')], suite: 'tools')
test('BLAS counter',
  executable('test_blas_count', 'test_blas_count.c', blas_count_source,
    include_directories: root_include, dependencies: [cmocka_dep, blas_dep, lapacke_dep]),
  suite: 'tools')
