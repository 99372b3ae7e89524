/* Legendre functions of the polar angle: the solver's one recurrence for them. */
#ifndef LERAY_SOLVER_FAR_FIELD_LEGENDRE_H
#define LERAY_SOLVER_FAR_FIELD_LEGENDRE_H

/* Y = sqrt((l - m)! / (l + m)!) P_l^m(cos theta), without the sign of Condon and Shortley. */
typedef struct {
    long double value;
    long double slope;     /* dY/dtheta */
    long double second;    /* d^2 Y / dtheta^2 */
    long double azimuthal; /* m Y / sin theta */
} FarFieldLegendre;

/* Fills table[0] to table[degree] for one m >= 0, with zeros where l < m. Valid on the axis too. */
void far_field_legendre(FarFieldLegendre *table, int degree, int m, long double cosine,
                        long double sine);

#endif
