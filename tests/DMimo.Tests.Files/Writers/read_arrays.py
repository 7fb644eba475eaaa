"""Checks out.mat, out.h5 and out.npz in the current folder against the values that ArrayWriterTests wrote."""

import h5py
import numpy as np
import scipy.io

mat, hdf, npz = scipy.io.loadmat("out.mat"), h5py.File("out.h5"), np.load("out.npz")
files = [mat, hdf, npz]
for file in files:
    np.testing.assert_array_equal(file["h"][:], (1 - 0.5j) * np.arange(24).reshape(2, 3, 4))
    np.testing.assert_array_equal(file["power"][:], np.arange(6).reshape(3, 2))
assert [cell[0] for cell in mat["ids"][:, 0]] == list(hdf["ids"].asstr()[:]) == list(npz["ids"]) == ["p1", "tür"]
assert list(mat["table"]["step"][0, 0][:, 0]) == list(hdf["table/step"]) == list(npz["table/step"]) == [7, 8, 9]
assert hdf["table/step"].dtype == npz["table/step"].dtype == np.int32
assert mat["format_version"] == hdf.attrs["format_version"] == npz["format_version"] == 3
print(len(files), "files agree")
