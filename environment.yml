# Everything that the programs, the plots and the tests need. tools/test-conda builds and tests in it.
name: leray
channels:
  - conda-forge
  - nodefaults
dependencies:
  # The verifier
  - c-compiler
  - meson >=1.0
  - ninja
  - pkg-config
  - gmp
  - mpfr >=4.2
  - mpfi
  - openblas
  - libblas=*=*openblas
  - liblapacke
  - hdf5
  - jansson
  - nettle
  - libiconv
  # The solver
  - petsc >=3.18 real*
  - slepc >=3.18 real*
  - openmpi
  - gsl
  - libmatio
  # The tests and the plots
  - cmocka
  - libflint >=3
  - git
  - python
  - h5py
  - matplotlib-base
  - numpy
  - scipy
  - pip
  - setuptools
  - wheel
