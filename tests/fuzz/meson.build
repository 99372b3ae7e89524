# tools/fuzz links these with libFuzzer. Compiling them here keeps them in step with the readers.
static_library('fuzz_targets',
  'fuzz_certificate.c',
  'fuzz_child.c',
  'fuzz_far_field.c',
  'fuzz_mat.c',
  'fuzz_search_checkpoint.c',
  'fuzz_witness_checkpoint.c',
  dependencies: cli_dep)

test('fuzz findings', executable('test_findings', 'test_findings.c',
    c_args: '-DFINDINGS="@0@"'.format(meson.current_source_dir() / 'findings'),
    dependencies: [io_dep, cmocka_dep]),
  suite: 'io')
