"""A simulated panel in closed form, in every pattern format: a 2 x 2 grid of tilted dipoles with a forward taper."""
import os

import h5py
import numpy as np
import scipy.io

from common import row, save_text, save_v73

C, FREQUENCIES = 299792458, np.array([5.4e9, 5.6e9, 5.8e9])
POSITIONS = np.array([(0, y, z) for z in (0.013, -0.013) for y in (-0.013, 0.013)])
DIPOLES = np.array([(0, 0.2, 1), (0, 1j, 0.3), (0.1, 1, -0.1j), (0, -0.3, 0.9)])
THETAS, PHIS = np.arange(0, 181, 10.0), np.arange(0, 360, 10.0)


def field(thetas, phis, to_array=np.eye(3), positions=POSITIONS):
    """[polarisation, port, frequency, theta, phi], at angles in a frame that to_array turns into the array's."""
    theta, phi = np.radians(np.meshgrid(thetas, phis, indexing="ij"))
    radial, *units = (np.stack(vector, -1) @ np.transpose(to_array) for vector in (
        (np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)),
        (np.cos(theta) * np.cos(phi), np.cos(theta) * np.sin(phi), -np.sin(theta)),
        (-np.sin(phi), np.cos(phi), 0 * phi)))
    shift = np.exp(2j * np.pi / C * np.einsum("tpx,nx,f->nftp", radial, positions, FREQUENCIES))
    return np.stack([np.einsum("tpx,nx->ntp", unit, DIPOLES)[:, None] * (1.2 + radial[..., 0]) * shift for unit in units])


def parts(value):
    return value[0].real, value[0].imag, value[1].real, value[1].imag


def db(value):
    with np.errstate(divide="ignore"):
        return 20 * np.log10(abs(value))


def save_csv(path, thetas, phis, header="port,frequency_hz,theta_deg,phi_deg", cells=lambda f, theta, phi: (f, theta, phi), polar=False, **frame):
    e = field(thetas, phis, **frame)
    names, values = (("db", "phase_deg"), lambda v: (db(v[0]), np.angle(v[0], deg=True), db(v[1]), np.angle(v[1], deg=True))) if polar else (("re", "im"), parts)
    save_text(path, [",".join([header] + [f"e_{a}_{b}" for a in ("theta", "phi") for b in names])] + [
        row(n, *cells(FREQUENCIES[k], thetas[i], phis[j]), *values(e[:, n, k, i, j]), between=",") for n, k, i, j in np.ndindex(e.shape[1:])])


def save_ffd(name, thetas, phis, between=" ", **frame):
    e = field(thetas, phis, **frame)
    for n in range(len(POSITIONS)):
        lines = [row(axis[0], axis[-1], len(axis), between=between) for axis in (thetas, phis)] + [f"Frequencies {len(FREQUENCIES)}"]
        for k, frequency in enumerate(FREQUENCIES):
            lines += [f"Frequency {frequency:e}"] + [row(*parts(e[:, n, k, i, j]), between=between) for i, j in np.ndindex(e.shape[3:])]
        save_text(f"{name}{n + 8}.ffd", lines)


def save_ffs(name, thetas, phis):
    e = field(thetas, phis)
    for n in range(len(POSITIONS)):
        lines = ["// CST Farfield Source File", "", "// Version:", "3.0 ", "// Data Type", "Farfield ", str(len(FREQUENCIES)), "0 0 0", "0 0 1", "1 0 0"]
        lines += [f"0.4\n0.45\n0.5\n{frequency:e}\n" for frequency in FREQUENCIES]
        for k in range(len(FREQUENCIES)):
            lines += ["// >> Total #phi samples, total #theta samples", f"{len(phis)} {len(thetas)}"]
            lines += ["  " + row(phis[j], thetas[i], *parts(e[:, n, k, i, j]), between="   ") for j, i in np.ndindex(len(phis), len(thetas))]
        save_text(f"{name}{n + 1}.ffs", lines)


def save_qdant(path, elevations, azimuths, prefix=""):
    """The elements are stored in rotated order and with a phase, which the coupling undoes."""
    order, e = [1, 2, 3, 0], 1j * field(90 - elevations, azimuths, positions=0 * POSITIONS)
    coupling = np.eye(4)[order]

    def tag(name, text, attribute=""):
        return f"<{prefix}{name}{attribute}>{text}</{prefix}{name}>"

    def columns(matrix):
        return " ".join(row(*column, between=",") for column in matrix)

    arrays = []
    for k, frequency in enumerate(FREQUENCIES):
        tags = [tag("CenterFrequency", frequency), tag("NoElements", 4), tag("ElementPosition", columns(POSITIONS[order])), tag("ElevationGrid", row(*elevations)),
                tag("AzimuthGrid", row(*azimuths)), tag("CouplingAbs", columns(coupling.T)), tag("CouplingPhase", columns(-90 * coupling.T))]
        for element, (p, name) in ((element, component) for element in range(4) for component in enumerate(("Etheta", "Ephi"))):
            value = e[p, order[element], k]
            tags += [tag(name + part, "\n".join(row(*line) for line in block), f' el="{element + 1}"') for part, block in (("Mag", db(value)), ("Phase", np.angle(value, deg=True)))]
        arrays.append(tag("arrayant", "\n".join(tags), f' id="{k + 1}"'))
    save_text(path, ['<?xml version="1.0" encoding="UTF-8"?>', tag("qdant", "\n".join(arrays), f' xmlns{":" if prefix else ""}{prefix[:-1]}="http://www.quadriga-channel-model.de"')])


CLOSED, SIGNED = np.arange(0, 361, 10.0), np.arange(-180, 181, 10.0)
save_csv("panel.csv", THETAS, PHIS)
save_csv("chamber.csv", THETAS, SIGNED, "Port,Frequency (GHz),Elevation [deg],Azimuth [rad]", lambda f, theta, phi: (f / 1e9, 90 - theta, np.radians(phi)), polar=True)
save_csv("front.csv", THETAS[2:-2], SIGNED[9:-9])
save_csv("radians.csv", THETAS, PHIS, cells=lambda f, theta, phi: (f, np.radians(theta), np.radians(phi)))
save_csv("gigahertz.csv", THETAS, PHIS, cells=lambda f, theta, phi: (f / 1e9, theta, phi))
save_csv("elevation.csv", THETAS, PHIS, cells=lambda f, theta, phi: (f, 90 - theta, phi))
save_ffs("cst", THETAS, CLOSED)
save_ffd("hfss", THETAS, SIGNED, between=", ")
save_ffd("cuts", SIGNED, THETAS)
save_ffd("upward", THETAS, CLOSED, to_array=[[0, 0, 1], [0, 1, 0], [-1, 0, 0]])
save_ffd("dome", THETAS[:10], CLOSED, to_array=[[0, 0, 1], [0, 1, 0], [-1, 0, 0]])
save_qdant("panel.qdant", THETAS - 90, SIGNED)
save_qdant("prefixed.qdant", THETAS - 90, SIGNED, "q:")

e = field(THETAS, PHIS)
scipy.io.savemat("plain.mat", {"e_theta": e[0], "e_phi": e[1], "theta_deg": THETAS, "phi_deg": PHIS, "frequency_hz": FREQUENCIES}, do_compression=True)
save_v73("own.mat", {"ant": {"Fa": e[0].T.conj(), "Fb": e[1].T.conj(), "el": np.radians(90 - THETAS), "az": np.radians(PHIS), "f": FREQUENCIES / 1e9}})
np.save("bare.npy", np.stack([e.real, e.imag], -1))
with h5py.File("polar.h5", "w") as file:
    file["theta_deg"], file["phi_deg"], file["frequency_mhz"], file["field_db"], file["field_phase_rad"] = THETAS, PHIS, FREQUENCIES / 1e6, db(e), np.angle(e)
uneven = np.concatenate([np.arange(0, 60, 12.0), np.arange(60, 120, 6.0), np.arange(120, 181, 12.0)])
for name, thetas, phis in (("uneven", uneven, PHIS), ("centred", THETAS[1:] - 5, PHIS + 5), ("fine", np.arange(0, 181, 2.0), np.arange(0, 360, 2.0))):
    np.savez(name + ".npz", field=field(thetas, phis), theta_deg=thetas, phi_deg=phis, frequency_hz=FREQUENCIES)

# Small ones, to cut and corrupt.
os.mkdir("small")
few = np.arange(0, 181, 90.0), np.arange(0, 361, 120.0)
save_csv("small/p.csv", *few)
save_ffs("small/p", *few)
save_ffd("small/p", *few)
save_qdant("small/p.qdant", few[0] - 90, few[1] - 180)
scipy.io.savemat("small/p.mat", {"field": field(*few)[:, 0, 0], "theta_deg": few[0], "phi_deg": few[1], "frequency_hz": 5.6e9})
