/* The sign bits of a vector, in any instruction set. */

/* A comparison gives integers as wide as the lanes. */
typedef __typeof__(((vec){0} < (vec){1})[0]) vec_bits __attribute__((vector_size(sizeof(vec))));

ALWAYS_INLINE vec vec_abs(vec x)
{
    return (vec)((vec_bits)x & ~(vec_bits)vec_splat((real)-0.0));
}

/* For a size that is not negative. */
ALWAYS_INLINE vec vec_with_sign(vec size, vec x)
{
    return (vec)((vec_bits)size | ((vec_bits)x & (vec_bits)vec_splat((real)-0.0)));
}
