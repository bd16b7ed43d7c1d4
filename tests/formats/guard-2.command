sweep --input long.npy --algorithm effective,parallel-effective --events none
