/* Pieces of profiles cover the certificate's factors, and are one continuous branch:
 * docs/branches.md, "Branches". */
#include "verifier/linear/gains.h"
#include "verifier/proof/conclusion.h"
#include "verifier/proof/kind.h"

static Hypotheses required(const Certificate *certificate, const StoredClaim *stored) {
    (void)certificate;
    return claim_support_count(stored) > 1 ? ONLY(COVERS) | ONLY(JOINS) : ONLY(COVERS);
}

static bool has_like(const Proof *proof, const Claim *piece, const Claim *model) {
    for (const Claim *claim = proof->claim; claim < proof->claim + proof->count; claim++) {
        if (claim->profile == piece && conclusion_alike(claim, model)) {
            return true;
        }
    }
    return false;
}

/* True when all that the theorem says of one piece is claimed of the other too. */
static bool claims_as_much(const Proof *proof, const Claim *piece, const Claim *other) {
    for (const Claim *claim = proof->claim; claim < proof->claim + proof->count; claim++) {
        ClaimKind kind = claim_kind(claim);
        bool is_stated = kind == CLAIM_PROFILE || kind == CLAIM_EIGENPAIR || kind == CLAIM_COUNT;
        if (claim->profile == piece && is_stated && !has_like(proof, other, claim)) {
            return false;
        }
    }
    return true;
}

static const char *cover_fault(const Task *task) {
    const Proof *proof = task->proof;
    if (!certificate_is_interval(task->certificate)) {
        return "the certificate is about one far field";
    }
    double reached = task->certificate->factors.from;
    for (int k = 0; k < claim_support_count(task->claim->stored); k++) {
        const Claim *first = proof_support(proof, task->claim, 0);
        const Claim *piece = proof_support(proof, task->claim, k);
        if (claim_kind(piece) != CLAIM_PROFILE) {
            return "it may rest on profiles alone";
        }
        if (piece->stored->piece.from != reached || !(piece->stored->piece.to > reached)) {
            return "a piece is empty, or does not begin where the one before it ends";
        }
        if (!claims_as_much(proof, first, piece) || !claims_as_much(proof, piece, first)) {
            return "the pieces differ in their class, their eigenpairs or their counts";
        }
        reached = piece->stored->piece.to;
    }
    return reached == task->certificate->factors.to ? NULL : "the last piece has the wrong end";
}

static void screen(const Task *task) {
    claim_record(task->claim, HYPOTHESIS_COVERS, cover_fault(task));
}

/* U_bar without its far field's term, at x = 1 or x = -1. */
static Field end_of_piece(const Task *task, const Claim *piece, bool upper) {
    task_load(task, piece);
    StoredField stored = base_decaying_part(task->certificate, piece->stored);
    Blend end = piece_point(piece->stored->piece, upper ? 0 : 1, 1);
    SCOPED(legendre_destroy)
    Legendre legendre = legendre_create(0, potentials_highest_degree(stored.blocks, NULL));
    Field field = field_create(&stored, &end, &legendre, interval_exact(0.0));
    task_unload(task, piece);
    return field;
}

/* The H1 distance of two stored profiles where they meet. Their far fields' terms cancel. */
static Interval jump(const Task *task, const Claim *left, const Claim *right) {
    SCOPED(field_destroy) Field difference = end_of_piece(task, left, true);
    SCOPED(field_destroy) Field other = end_of_piece(task, right, false);
    for (int parity = 0; parity < 2; parity++) {
        for (int i = 0; i < FIELD_LINEAR; i++) {
            series_add(&difference.part[parity][REAL_PART][i], interval_exact(-1.0),
                       other.part[parity][REAL_PART][i]);
        }
    }
    SCOPED(field_destroy) Field rounded = field_round(&difference);
    return field_norm(&rounded, 0, FIELD_LINEAR, task->certificate->kappa);
}

/* How far the exact profile of one piece lies inside the other's ball of uniqueness. */
static Interval room(const Claim *piece, const Claim *other, Interval distance) {
    return interval_sub(claim_get(other, CONSTANT_UNIQUENESS_RADIUS),
                        interval_add(distance, gains_profile_distance(piece)));
}

static void check(const Task *task) {
    Claim *claim = task->claim;
    int pieces = claim_support_count(claim->stored);
    if (pieces < 2 || !task_supports_hold(task) || !task_step(task, "joints", ONLY(COVERS))) {
        return;
    }
    claim->jumps = runtime_allocate((size_t)pieces, sizeof *claim->jumps);
    for (int k = 1; k < pieces; k++) {
        claim->jumps[k] = jump(task, proof_support(task->proof, claim, k - 1),
                               proof_support(task->proof, claim, k));
    }
}

static void close_branch(const Task *task) {
    Claim *claim = task->claim;
    if (claim->jumps == NULL || !task_supports_hold(task)) {
        return;
    }
    Interval least = interval_whole_line();
    for (int k = 1; k < claim_support_count(claim->stored); k++) {
        const Claim *left = proof_support(task->proof, claim, k - 1);
        const Claim *right = proof_support(task->proof, claim, k);
        Interval distance = claim->jumps[k];
        Interval found = interval_max(room(left, right, distance), room(right, left, distance));
        least = k == 1 ? found : interval_min(least, found);
    }
    claim_above(claim, HYPOTHESIS_JOINS, least, interval_exact(0.0));
}

const Kind kind_branch = {required, screen, check, .close = close_branch};
