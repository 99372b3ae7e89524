/* The cores that a batch shares among its children. */
#ifndef LERAY_SOLVER_BATCH_CORES_H
#define LERAY_SOLVER_BATCH_CORES_H

/* How many there are. */
int cores_count(void);

/* For a child that is about to start its program: lets it run on any of them. */
void cores_release_binding(void);

#endif
