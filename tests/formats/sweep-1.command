sweep --algorithm deep --n 2,6 --trials 40000 --events none
