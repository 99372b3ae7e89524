test('certificate command', python,
  args: ['-B', files('test_command.py'), leray_solve, 'Certificate'],
  suite: 'solver', timeout: 300)
test('certificate choice', python,
  args: ['-B', files('test_command.py'), leray_solve, 'Unstable'],
  suite: 'slow', timeout: 600)

test('witness checkpoint format', executable('test_checkpoint_format', 'test_checkpoint_format.c',
    c_args: '-DFORMAT_1_FILE="@0@"'.format(
      meson.current_source_dir() / 'data/checkpoint-format-1.bin'),
    dependencies: [certify_dep, cmocka_dep]),
  suite: 'solver')
