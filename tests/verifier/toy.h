/* Small certificates for tests. */
#ifndef LERAY_TESTS_VERIFIER_TOY_H
#define LERAY_TESTS_VERIFIER_TOY_H

#include "common/certificate.h"

#define TOY SCOPED(certificate_destroy) Certificate

#define EVEN(m, swirl) ((Symmetry){m, {true, false}, swirl})
#define ODD(m, swirl) ((Symmetry){m, {false, true}, swirl})
#define NO_PARITY(m, swirl) ((Symmetry){m, {true, true}, swirl})

/* The fluid at rest, with the zero field for an eigenfunction, lambda = -1/2 and one Q. Every block
 * has its arrays, but the directions have no imaginary part. If the classes are invariant and the
 * profile is even, every hypothesis holds but `nonzero`. */
Certificate toy_at_rest(Symmetry profile, Symmetry eigenpair);

/* Makes every number random that the classes allow, but keeps each Q positive. Q couples u_phi to
 * the rest if its profile has swirl. Only the eigenpairs can be made complex. */
void toy_randomise(Certificate *toy, bool is_complex);

/* The two in one. */
Certificate toy_random(Symmetry profile, Symmetry eigenpair, bool is_complex);

/* Each adds an entry that is zero to a list. A profile comes with a Q of its own. */
StoredProfile *toy_add_profile(Certificate *toy, Symmetry symmetry);
StoredEigenpair *toy_add_eigenpair(Certificate *toy, int profile, int majorant, Symmetry symmetry);
StoredMajorant *toy_add_majorant(Certificate *toy, int profile, bool swirl);

/* Gives the directions of a parity an imaginary part that is zero, and returns its numbers. */
double *toy_add_imaginary_directions(StoredInverse *inverse, Parity parity);

/* Leaves the file without eigenpairs. */
void toy_drop_eigenpair(Certificate *toy);

/* Adds numbers up to a size to all that a class allows, the imaginary parts only if asked. */
void toy_shake(const Blocks *blocks, Symmetry symmetry, bool is_complex, double size);

/* Coefficient n of row k of an entry of Q. */
double *toy_majorant(const StoredMajorant *majorant, Entry entry, size_t k, size_t n);

#endif
