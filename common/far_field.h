/* The far field A(theta) / r of a profile: one coefficient for each Legendre degree. */
#ifndef LERAY_COMMON_FAR_FIELD_H
#define LERAY_COMMON_FAR_FIELD_H

enum { FAR_FIELD_MAX_DEGREE = 256 };

/* With P = P_l(cos theta), a poloidal coefficient c_l adds c_l (l (l + 1) P, dP/dtheta, 0) to
 * (A_r, A_theta, A_phi), and a toroidal one adds c_l (0, 0, dP/dtheta). Degree 0 is unused. */
typedef struct {
    double coefficient[FAR_FIELD_MAX_DEGREE + 1]; /* even in z: poloidal at even l, else toroidal */
    double odd[FAR_FIELD_MAX_DEGREE + 1];         /* odd in z: poloidal at odd l, else toroidal */
} FarField;

#endif
