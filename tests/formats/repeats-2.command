sweep --algorithm effective --word-length 11 --delta 0.75,0.751 --n 2 --trials 20000 --events none
