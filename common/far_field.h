/* The far field A(theta) / r of a profile: one coefficient for each Legendre degree. */
#ifndef LERAY_COMMON_FAR_FIELD_H
#define LERAY_COMMON_FAR_FIELD_H

enum { FAR_FIELD_MAX_DEGREE = 256 };

/* With P = P_l(cos theta), an even degree adds c_l (l (l + 1) P, dP/dtheta, 0) to
 * (A_r, A_theta, A_phi), and an odd degree adds c_l (0, 0, dP/dtheta). Degree 0 is unused. */
typedef struct {
    double coefficient[FAR_FIELD_MAX_DEGREE + 1];
} FarField;

#endif
