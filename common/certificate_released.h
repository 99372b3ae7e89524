/* The walks that read versions 1 and 2 as lists of claims: the profiles, then the eigenpairs, then
 * the majorants. They only fill a certificate, and are not for writing one. */
#ifndef LERAY_COMMON_CERTIFICATE_RELEASED_H
#define LERAY_COMMON_CERTIFICATE_RELEASED_H

#include "common/certificate_layout.h"

bool released_heading_1(Walk *walk, Certificate *certificate, bool has_eigenpair, bool has_witness);
bool released_claim_1(Walk *walk, Certificate *certificate, int index);

bool released_heading_2(Walk *walk, Certificate *certificate);
bool released_claim_2(Walk *walk, Certificate *certificate, int index);

#endif
