"""One 2 x 3 x 4 array, whose element k in C order is k - jk, in every container."""
import h5py
import numpy as np
import scipy.io
import scipy.sparse

from common import save_big_endian, save_v73

a = (np.arange(24) * (1 - 1j)).reshape(2, 3, 4)
cells = np.empty(2, object)
cells[:] = [np.ones(3), a]
runs = np.array([(np.ones(2),), (a,)], dtype=[("a", object)])
mixed = {"note": "text", "sparse": scipy.sparse.eye(3).tocsc(), "a": a, "s": {"n": 1.0, "inner": {"a": a}}, "c": cells, "runs": runs}
scipy.io.savemat("v6.mat", mixed)
scipy.io.savemat("v7.mat", mixed, do_compression=True)
save_big_endian("big.mat", "a", a)
save_v73("v73.mat", {"a": a, "s": {"inner": {"a": a}}, "c": [np.ones(3), a]})
scipy.io.savemat("v4.mat", {"note": "text", "sparse": scipy.sparse.eye(3).tocsc(), "a": a[1], "single": a[1].astype("c8"), "whole": a[1].real.astype("i2")}, format="4")
with open("v4-big.mat", "wb") as file:
    file.write(np.array([1000, 3, 4, 1, 2], ">i4").tobytes() + b"a\0" + np.stack([a[1].real.T, a[1].imag.T]).astype(">f8").tobytes())
assert (scipy.io.loadmat("v4-big.mat")["a"] == a[1]).all()
np.save("c.npy", a)
np.save("fortran-big.npy", np.asfortranarray(a.astype(">c8")))
pairs = np.stack([a.real, a.imag], -1)
np.save("record.npy", pairs.astype("i2").view([("re", "i2"), ("im", "i2")])[..., 0])
with open("v3.npy", "wb") as file:
    np.lib.format.write_array(file, a, version=(3, 0))
np.save("pickle.npy", cells)
np.savez("stored.npz", other=np.ones(5), a=a)
np.savez_compressed("packed.npz", other=np.ones(5), a=a)
with h5py.File("a.h5", "w") as file:
    file["g/a"], file["big"], file["note"] = a, a.astype(">c16"), "text"
    file["half"] = pairs.astype("f2").view([("r", "f2"), ("i", "f2")])[..., 0]
    file["swapped"] = pairs[..., ::-1].astype(">i4").view([("imag", ">i4"), ("real", ">i4")])[..., 0]
    file.create_dataset("gzip", data=a, chunks=(1, 2, 3), compression="gzip", shuffle=True, fletcher32=True)
    file.create_dataset("lzf", data=a, compression="lzf")
    file.create_dataset("lzf-too-short", data=a.astype("c8"), chunks=(1, 1, 1), compression="lzf")
    file.create_dataset("lzf-shuffled", data=a.astype("c8"), chunks=(1, 1, 2), compression="lzf", shuffle=True, fletcher32=True)
    assert all(file[name].id.get_chunk_info(2).filter_mask for name in ("lzf-too-short", "lzf-shuffled"))
with h5py.File("latest.h5", "w", libver="latest") as file:
    file.create_dataset("a", data=a, chunks=(1, 3, 4), maxshape=(None, 3, 4), compression="gzip")
with h5py.File("promises.h5", "w") as file:
    file.create_dataset("flat", shape=(1000, 1000, 100), dtype="c8")
    file.create_dataset("chunked", shape=(1000, 1000, 100), dtype="c8", chunks=(1, 100, 100))
with h5py.File("loop.h5", "w") as file:
    group = file.create_group("g")
    group["g"] = group

# 80 MB of zeros in 80 kB.
zeros = np.zeros((10_000, 1000))
np.savez_compressed("zeros.npz", a=zeros)
scipy.io.savemat("zeros.mat", {"a": zeros}, do_compression=True)
nested = {"a": 1.0}
for _ in range(40):
    nested = {"s": nested}
scipy.io.savemat("deep.mat", nested)

# 24 MB, to show that reading takes a block and not the file.
long = (np.arange(3_000_000, dtype="f4") % 1021).astype("c8").reshape(3000, 1000)
np.save("long.npy", long)
np.savez("long.npz", a=long)
