"""Writes complex.h5, in the complex type of HDF5 2.0. It needs h5py 3.16 or later."""

import h5py
import numpy as np

with h5py.File("complex.h5", "w") as file:
    shape = h5py.h5s.create_simple((2, 2))
    h5py.h5d.create(file.id, b"H", h5py.h5t.COMPLEX_IEEE_F32LE, shape)
    file["H"][...] = np.array([[1 + 2j, 3], [-4j, 5 - 6j]], "c8")
