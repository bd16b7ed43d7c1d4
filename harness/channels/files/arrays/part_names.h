/* The names that people give to real and imaginary parts. Case does not matter. */
#ifndef HARNESS_CHANNELS_FILES_ARRAYS_PART_NAMES_H
#define HARNESS_CHANNELS_FILES_ARRAYS_PART_NAMES_H

#include <stdbool.h>

/* Whether two names differ only as re and im, real and imag, r and i, or I and Q do. */
bool names_pair(const char *real, const char *imaginary);

/* Whether the name is just "re" or "real"; or just "im", "imag" or "imaginary". */
bool is_real_name(const char *name);
bool is_imaginary_name(const char *name);

#endif
