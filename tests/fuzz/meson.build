# tools/fuzz links these with libFuzzer. Compiling them here keeps them in step with the readers.
static_library('fuzz_targets',
  'fuzz_certificate.c',
  'fuzz_far_field.c',
  'fuzz_mat.c',
  'fuzz_search_checkpoint.c',
  dependencies: cli_dep)
