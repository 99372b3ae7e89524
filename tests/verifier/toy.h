/* Small certificates for tests. A claim is named by its place, since pointers to it go stale when
 * another is added. */
#ifndef LERAY_TESTS_VERIFIER_TOY_H
#define LERAY_TESTS_VERIFIER_TOY_H

#include "common/certificate.h"

#define TOY SCOPED(certificate_destroy) Certificate

#define EVEN(m, swirl) ((Symmetry){m, {true, false}, swirl})
#define ODD(m, swirl) ((Symmetry){m, {false, true}, swirl})
#define NO_PARITY(m, swirl) ((Symmetry){m, {true, true}, swirl})

/* The claims of toy_at_rest. */
enum { TOY_PROFILE, TOY_EIGENPAIR, TOY_MAJORANT };

/* The fluid at rest, with the zero field for an eigenfunction, lambda = -1/2 and one Q. Every block
 * has its arrays, but the directions have no imaginary part. If the classes are invariant and the
 * profile is even, every hypothesis holds but `nonzero`. */
Certificate toy_at_rest(Symmetry profile, Symmetry eigenpair);

/* Makes every number random that the classes allow, but keeps each Q positive. Q couples u_phi to
 * the rest if its profile has swirl. A profile is never made complex. */
void toy_randomise(Certificate *toy, bool is_complex);

/* The two in one. */
Certificate toy_random(Symmetry profile, Symmetry eigenpair, bool is_complex);

/* A certificate with no claim, whose far field is zero. */
Certificate toy_empty(void);

/* Each adds a claim whose fields are zero, and returns its place. A profile is followed by a Q of
 * its own. */
int toy_add_profile(Certificate *toy, Symmetry symmetry);
int toy_add_majorant(Certificate *toy, int profile, bool swirl);

/* An eigenpair, a class or a resolvent. A class has TOY_FIELDS fields, with weights of zero. */
enum { TOY_RANK = 2, TOY_FIELDS = 3 };
int toy_add_operator(Certificate *toy, ClaimKind kind, int profile, int majorant,
                     Symmetry symmetry);

/* A tail with eta1 = 1/8 and the share 1/2. */
int toy_add_tail(Certificate *toy, int profile, int wavenumber);

/* A claim that holds no table. It rests on its profile, if its kind has one. */
int toy_add(Certificate *toy, ClaimKind kind, int profile);

/* Gives a claim with a class new fields, which are zero, as polynomials of these degrees. */
void toy_set_degrees(StoredClaim *claim, int degree, int inverse_degree);

/* Leaves a class or a resolvent without directions and without fields. */
void toy_strip(StoredClaim *claim);

/* Gives a profile at rest one small direction and response, so that its radius of uniqueness is
 * finite. */
void toy_give_response(StoredClaim *profile);

/* Adds a tail that begins at this wavenumber, a stripped class for each parity of each wavenumber
 * below it, and then their count, whose place it returns. About the fluid at rest they all hold. */
int toy_add_count(Certificate *toy, int profile, int wavenumber, double below);

/* Makes a claim rest on one more, on one less, or on another in the place of one. */
void toy_rest_on(Certificate *toy, int claim, int support);
void toy_drop_support(Certificate *toy, int claim, int support);
void toy_replace_support(Certificate *toy, int claim, int support, int other);

/* The place of the first Q that a claim rests on. */
int toy_majorant_of(const Certificate *toy, int claim);

/* Gives the directions of a parity an imaginary part that is zero, and returns its numbers. */
double *toy_add_imaginary_directions(StoredInverse *inverse, Parity parity);

/* Adds numbers up to a size to all that a class allows, the imaginary parts only if asked. */
void toy_shake(const Blocks *blocks, Symmetry symmetry, bool is_complex, double size);

/* Coefficient n of row k of an entry of the Q at a place. */
double *toy_q(const Certificate *toy, int majorant, Entry entry, size_t k, size_t n);

#endif
