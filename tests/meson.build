cmocka_dep = dependency('cmocka')

subdir('common')
subdir('verifier')
if get_option('solver')
  subdir('solver')
  subdir('fuzz')
endif
