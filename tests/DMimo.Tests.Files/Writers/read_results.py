"""Compares results.mat and results.h5 in the current folder with the CSV tables, and prints the numbers of rows."""
import csv

import h5py
import numpy as np
import scipy.io

mat, hdf = scipy.io.loadmat("results.mat"), h5py.File("results.h5")
ids = [cell[0] for cell in mat["ap_ids"][:, 0]]
assert ids == list(hdf["ap_ids"].asstr()[:])
assert mat["format_version"] == hdf.attrs["format_version"] == 1
for table in ("tracks", "paths"):
    with open(table + ".csv", encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    assert list(mat[table].dtype.names) == header and set(hdf[table]) == set(header)
    for column, name in enumerate(header):
        expected = [ids.index(row[column].removeprefix("'")) if name == "ap" else float(row[column] or "nan") for row in rows]
        np.testing.assert_array_equal(hdf[table][name][:], expected)
        np.testing.assert_array_equal(mat[table][name][0, 0][:, 0] - (name == "ap"), expected)
    print(len(rows))
