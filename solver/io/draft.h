/* The solver's own record of a profile, its eigenpair and their witness. */
#ifndef LERAY_SOLVER_IO_DRAFT_H
#define LERAY_SOLVER_IO_DRAFT_H

#include "common/certificate.h"

/* The finite-rank part of the proof in one parity. */
typedef struct {
    double eta2;      /* weight of the L2 term in the ball's energy norm */
    double cutoff;    /* `modes` claims to list every root below this */
    Array modes;      /* 1 x N x 2: degree and root, sorted by degree and then by root */
    Array directions; /* 1 x rank x N: psi_j in the modes, each mode of unit L2 norm on the ball */
    Fields responses; /* rank fields phi_j */
    Array shifts;     /* 1 x 1 x rank, odd parity only: mu_j */
} DraftDeflation;

typedef struct {
    double kappa;
    bool swirl; /* false claims that every field is free of swirl */
    FarField far_field;
    Fields profile;

    bool has_eigenpair;
    double lambda;
    Fields eigenfunction;

    bool has_witness;
    double eta1;
    double edge;    /* the ball is t >= edge, so R0 = kappa sqrt(1 - edge^2) / edge */
    Array majorant; /* Q: ENTRY_COUNT tables; column n multiplies T_n((2t - 1 - edge)/(1 - edge)) */
    DraftDeflation deflation[2]; /* indexed by Parity */
} Draft;

void draft_destroy(Draft *draft);
bool draft_validate(const Draft *draft, Error *error);
bool draft_read(Draft *draft, char sha256[65], const char *path, Error *error);
bool draft_write(const char *path, const Draft *draft, const char *command, Error *error);

#endif
