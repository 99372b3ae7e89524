/* The mutations for readers of HDF5 files. */
#include <stdint.h>
#include <stdlib.h>

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t capacity);

/* An HDF5 file is full of offsets, so nearly every mutation must leave the rest in place. */
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t capacity, unsigned seed) {
    enum { WINDOW = 16 };
    if (size <= WINDOW || seed % 64 == 0) {
        return LLVMFuzzerMutate(bytes, size, capacity);
    }
    for (unsigned left = 1 + seed % 4; left > 0; left--) {
        LLVMFuzzerMutate(bytes + (size_t)rand_r(&seed) % (size - WINDOW), WINDOW, WINDOW);
    }
    return size;
}
