foreach name : ['atomic_file', 'checkpoint'] + (matio_dep.found() ? ['published'] : [])
  test('io ' + name,
    executable('test_' + name, 'test_' + name + '.c',
      c_args: '-DLERAY_SOURCE_ROOT="@0@"'.format(meson.project_source_root()),
      link_with: spectral_support, dependencies: [io_dep, cmocka_dep]),
    suite: 'io', timeout: 300)
endforeach

test('import command', matio_dep.found() ? python : disabler(),
  args: ['-B', files('test_import_command.py'), leray_solve],
  suite: 'io', timeout: 300)
