test('witness checkpoint format', executable('test_raw_witness', 'test_raw_witness.c',
    c_args: '-DFORMAT_1_FILE="@0@"'.format(
      meson.current_source_dir() / 'data/checkpoint-format-1.bin'),
    dependencies: [released_dep, cmocka_dep]),
  suite: 'solver')
