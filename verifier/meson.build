verifier_sources = files(
  'arith/eigenvalue.c',
  'arith/interval.c',
  'arith/kernel_addmul.c',
  'arith/kernel_mpfi.c',
  'arith/kernel_mul.c',
  'arith/kernel_mul_extended.c',
  'arith/matrix.c',
  'arith/operations.c',
  'arith/runtime.c',
  'arith/self_test.c',
  'arith/tables.c',
  'ball/bessel.c',
  'ball/form.c',
  'ball/modes.c',
  'ball/roots.c',
  'ball/stand_in.c',
  'field/definite.c',
  'field/evaluate.c',
  'field/field.c',
  'field/gram.c',
  'field/legendre.c',
  'field/potentials.c',
  'field/rule.c',
  'field/series.c',
  'field/supremum.c',
  'field/tile.c',
  'field/values.c',
  'poisson/poisson.c',
  'proof/classes.c',
  'proof/closing.c',
  'proof/deflation.c',
  'proof/ledger.c',
  'proof/memory.c',
  'proof/proof.c',
  'proof/residual.c',
  'proof/responses.c',
  'proof/sizes.c',
  'proof/sources.c',
  'proof/strain.c',
  'proof/work.c',
  'report/flat.c',
  'report/json.c',
  'report/names.c',
  'report/text.c',
  'report/theorem.c',
  'report/words.c',
)

verifier_dependencies = [common_dep, openmp_dep, blas_dep, jansson_dep, math_dep,
  lapacke_dep, compiler.find_library('mpfi'), dependency('mpfr', version: '>= 4.2'),
  dependency('gmp')]

# The error-free sums of arith/ need each product rounded on its own.
verifier_arguments = ['-ffp-contract=off']

verifier_dep = declare_dependency(
  link_with: static_library('verifier', verifier_sources, c_args: verifier_arguments,
    dependencies: verifier_dependencies),
  compile_args: verifier_arguments,
  dependencies: verifier_dependencies)

leray_verify = executable('leray-verify', 'main.c', dependencies: verifier_dep, install: true)
