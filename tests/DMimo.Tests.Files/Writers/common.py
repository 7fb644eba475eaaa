"""MAT-files that scipy cannot write."""
import struct

import h5py
import numpy as np
import scipy.io


def save_v73(path, variables):
    """As MATLAB's save -v7.3: reversed axes, real/imag compounds, groups for structs, references for cells."""
    def put(group, name, value):
        if isinstance(value, dict):
            item, kind = group.create_group(name), "struct"
            for field, member in value.items():
                put(item, field, member)
        elif isinstance(value, list):
            store = group.file.require_group("#refs#")
            references = [[put(store, f"{name}{i}", member).ref] for i, member in enumerate(value)]
            item, kind = group.create_dataset(name, data=np.array(references, dtype=h5py.ref_dtype)), "cell"
        else:
            data = np.ascontiguousarray(np.atleast_2d(value).T)
            if np.iscomplexobj(data):
                data = data.astype("c16").view([("real", "f8"), ("imag", "f8")])
            item, kind = group.create_dataset(name, data=data, compression="gzip"), "double"
        item.attrs["MATLAB_class"] = np.bytes_(kind)
        return item

    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in variables.items():
            put(file, name, value)
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\x00\x02IM")


def save_big_endian(path, name, value):
    """Whole numbers, with the real parts narrowed to int16 as MATLAB does. scipy vouches for the result."""
    def element(kind, data):
        return struct.pack(">II", kind, len(data)) + data + bytes(-len(data) % 8)

    flat = value.ravel(order="F")
    parts = [element(6, struct.pack(">II", 0x806, 0)), element(5, np.array(value.shape, ">i4").tobytes()), element(1, name.encode()),
             element(3, flat.real.astype(">i2").tobytes()), element(9, flat.imag.astype(">f8").tobytes())]
    with open(path, "wb") as file:
        file.write(b"MATLAB 5.0 MAT-file".ljust(116) + bytes(8) + b"\x01\x00MI" + element(14, b"".join(parts)))
    assert np.array_equal(scipy.io.loadmat(path)[name], value)


def save_text(path, lines):
    with open(path, "w", encoding="utf-8") as file:
        file.write("\n".join(lines) + "\n")


def row(*values, between=" "):
    return between.join(f"{value:.12g}" for value in values)
