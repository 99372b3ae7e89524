test('certificate', executable('test_certificate', 'test_certificate.c',
    c_args: '-DDATA="@0@"'.format(meson.current_source_dir() / 'data'),
    dependencies: [writer_dep, cmocka_dep]),
  suite: 'common')
certificate_driver = executable('certificate_driver', 'certificate_driver.c',
  dependencies: writer_dep)
test('certificate files', python,
  args: ['-B', files('test_certificate_files.py'), certificate_driver],
  suite: 'common', timeout: 300)

test('messages', executable('test_messages', 'test_messages.c',
    dependencies: [common_dep, cmocka_dep, openmp_dep]),
  suite: 'common')
test('control group', executable('test_control_group', 'test_control_group.c',
    dependencies: [common_dep, cmocka_dep]),
  suite: 'common')
