# Each reader, with the helpers that it needs.
fuzz_readers = {
  'certificate': ['fuzz_child.c', 'fuzz_hdf5.c'],
  'checkpoint': ['fuzz_child.c', 'fuzz_hdf5.c'],
  'far_field': [],
  'mat': ['fuzz_child.c'],
  'search_checkpoint': [],
  'witness_checkpoint': [],
}
fuzz_sources = ['fuzz_child.c', 'fuzz_hdf5.c']
foreach reader, helpers : fuzz_readers
  fuzz_sources += 'fuzz_' + reader + '.c'
endforeach

# Every build compiles these, which keeps them in step with the readers. tools/fuzz links them.
fuzz_targets = static_library('fuzz_targets', fuzz_sources, dependencies: cli_dep)
if '-fsanitize=fuzzer-no-link' in get_option('c_args')
  foreach reader, helpers : fuzz_readers
    wrappers = '-Wl,--wrap=fork,--wrap=_exit,--wrap=__sanitizer_cov_8bit_counters_init'
    executable('fuzz_' + reader,
      objects: fuzz_targets.extract_objects(['fuzz_' + reader + '.c'] + helpers),
      link_args: ['-fsanitize=fuzzer', 'fuzz_child.c' in helpers ? wrappers : []],
      dependencies: cli_dep)
  endforeach
endif

# The reader of statements is the verifier's, and needs nothing of the solver.
fuzz_statement = static_library('fuzz_statement_target', 'fuzz_statement.c',
  dependencies: verifier_dep)
if '-fsanitize=fuzzer-no-link' in get_option('c_args')
  executable('fuzz_statement', objects: fuzz_statement.extract_objects('fuzz_statement.c'),
    link_args: '-fsanitize=fuzzer',
    dependencies: verifier_dep)
endif

test('fuzz findings', executable('test_findings', 'test_findings.c',
    c_args: '-DFINDINGS="@0@"'.format(meson.current_source_dir() / 'findings'),
    dependencies: [io_dep, cmocka_dep]),
  suite: 'io')
