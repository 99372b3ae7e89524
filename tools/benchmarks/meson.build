blas_count_source = files('blas_count.c')
shared_module('blas_count', blas_count_source, include_directories: root_include)
executable('dgemm_rate', 'dgemm_rate.c', dependencies: [blas_dep, openmp_dep, math_dep])
