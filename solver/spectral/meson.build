# Not through pkg-config, whose bare -lhdf5 could find the MPI build beside PETSc.
matio_dep = compiler.find_library('matio', has_headers: 'matio.h')

spectral_dependencies = [common_dep, blas_dep, lapacke_dep, matio_dep]
spectral_dep = declare_dependency(
  link_with: static_library('spectral',
    'arnoldi.c',
    'band.c',
    'basis.c',
    'checkpoint.c',
    'coarse.c',
    'eigenpair.c',
    'evaluate.c',
    'expansion.c',
    'gmres.c',
    'gradient.c',
    'ladder.c',
    'linear_solve.c',
    'linearisation.c',
    'nodes.c',
    'pool.c',
    'profile.c',
    'published_convert.c',
    'published_read.c',
    'refine.c',
    'residual.c',
    'response_norms.c',
    'responses.c',
    'stencil.c',
    'transform.c',
    dependencies: spectral_dependencies),
  dependencies: spectral_dependencies)
solver_modules += spectral_dep
