/* Prints the best rate of dgemm in operations a second, on the threads that OpenBLAS is given. */
#include <cblas.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>

enum { ORDER = 2000, RUNS = 5 };

int main(void) {
    static double factor[ORDER * ORDER];
    static double product[ORDER * ORDER];
    double least = INFINITY;
    for (int at = 0; at < ORDER * ORDER; at++) {
        factor[at] = sin(at);
    }
    for (int run = 0; run < RUNS; run++) {
        const double start = omp_get_wtime();
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, ORDER, ORDER, ORDER, 1, factor,
                    ORDER, factor, ORDER, 0, product, ORDER);
        least = fmin(least, omp_get_wtime() - start);
    }
    return printf("%g\n", 2 * pow(ORDER, 3) / least) < 0;
}
