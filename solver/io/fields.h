/* A profile with some of its eigenpairs, kept as a certificate without a witness. */
#ifndef LERAY_SOLVER_IO_FIELDS_H
#define LERAY_SOLVER_IO_FIELDS_H

#include "solver/spectral/spectral.h"

enum { IO_FIELDS_MODES = 2 };

/* Writes the file atomically. Its far field is the profile's, times the profile's scalar. There are
 * at most IO_FIELDS_MODES modes, each with its lambda as its scalar. */
PetscErrorCode io_fields_write(const char *path, const SpectralField *profile, int count,
                               SpectralField *const *modes, const char *command);

/* Creates the first profile of a certificate and, unless `modes` is NULL, its first eigenpairs. */
PetscErrorCode io_fields_read(const char *path, SpectralField **profile, int *count,
                              SpectralField *modes[IO_FIELDS_MODES]);

/* Creates the profile of this number, from 1, and gives the number of profiles in the file and the
 * digest of its bytes. */
PetscErrorCode io_fields_read_profile(const char *path, int number, SpectralField **profile,
                                      int *count, char digest[65]);

/* Opens a certificate, and refuses one that is about an interval of far fields. */
PetscErrorCode io_fields_open(Certificate *certificate, char digest[65], const char *path);

/* Creates the field of a profile or an eigenpair of an open certificate, the latter with lambda. */
PetscErrorCode io_fields_load(SpectralField **field, Certificate *certificate, int claim);

#endif
