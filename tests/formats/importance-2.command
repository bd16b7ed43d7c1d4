ber --importance --n 2 --qam 4 --algorithm lll,parallel-deep --super-iterations 1 --iteration-limit 4 --snr 40,50 --errors 1e9 --trials 6000
