cmocka_dep = dependency('cmocka')

subdir('common')
subdir('verifier')
subdir('tools')
if get_option('solver')
  subdir('solver')
  subdir('fuzz')
endif
