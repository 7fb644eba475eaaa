"""A simulated campaign in closed form: three APs of six ideal ports, one UE, one path. Its values are whole, so every type holds them exactly."""
import os

import h5py
import numpy as np
import scipy.io

from common import row, save_big_endian, save_text, save_v73

C, CARRIER, SPACING, TONES, STEPS = 299792458, 5.6e9, 4e6, 64, 12
APS = [((0.5, 0.5, 2), 40), ((7.5, 0.5, 1.5), 140), ((4, 5.5, 2.5), -90)]
PORTS = np.array([(0, y, z) for z in (0.013, -0.013) for y in (-0.026, 0, 0.026)])
offsets = (np.arange(TONES) - TONES // 2) * SPACING
f, t = CARRIER + offsets, np.arange(STEPS) / 10
random = np.random.default_rng(1)


def route_at(times):
    return np.stack([3 + 0.5 * times, 2.5 + 0.3 * times, 1 + 0 * times], 1)


def simulate(profile, aps, times):
    """Writes the site's profile, and returns its channels as [time, ap, port, tone]."""
    ports = ", ".join(f"{{position_m: [{row(*port, between=', ')}], polarisation: v}}" for port in PORTS)
    save_text(profile, ["carrier_hz: 5.6e9", "area: {min_m: [0, 0, 0], max_m: [8, 6, 3]}", f"arrays: {{panel: {{ports: [{ports}]}}}}", "aps:"] + [
        f"  - {{id: p{ap + 1}, array: panel, position_m: {list(position)}, orientation_deg: {{yaw: {yaw}}}}}" for ap, (position, yaw) in enumerate(aps)])
    channels = random.normal(0, 10, (len(times), len(aps), len(PORTS), TONES, 2)) @ [1, 1j]
    for ap, (position, yaw) in enumerate(aps):
        cos, sin = np.cos(np.radians(yaw)), np.sin(np.radians(yaw))
        local = (route_at(times) - position) @ [[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]]
        distance = np.linalg.norm(local, axis=1, keepdims=True)
        channels[:, ap] += 4000 / distance[..., None] * np.exp(2j * np.pi * (local / distance @ PORTS.T - distance)[..., None] * f / C)
    return np.round(channels)


H, route = simulate("site.yaml", APS, t), route_at(t)
pairs = np.stack([H.real, H.imag], -1)
save_text("truth.csv", ["time_s,ue,x_m,y_m,z_m"] + [row(time, 1, *point, between=",") for time, point in zip(t, route)])

np.save("H.npy", H)
np.save("H-fortran.npy", np.asfortranarray(H.astype(">c8")))
np.save("H-int.npy", pairs.astype("i2"))
np.save("H-fft.npy", np.fft.ifftshift(H, -1).conj())
np.save("H-grid.npy", np.stack([0 * H, H], 1).reshape(STEPS, 2, len(APS), 2, 3, TONES))
np.save("H-taps.npy", np.roll(np.fft.ifft(np.fft.ifftshift(H, -1)), 5, -1))
guarded = np.pad(H, [(0, 0)] * 3 + [(8, 8)], constant_values=np.nan)
np.savez("H-guards.npz", H=guarded, keep=np.isfinite(guarded[0, 0, 0]))
for name, junk in (("large", 3e4 * np.exp(2j * np.pi * np.random.default_rng(2).random((*H.shape[:3], 8)))), ("constant", 1000), ("small", 3)):
    spoilt = H.copy()
    spoilt[..., [0, 1, 2, 3, 32, 61, 62, 63]] = junk
    np.save(f"junk-{name}.npy", spoilt)
    np.save(f"junk-{name}-fft.npy", np.fft.ifftshift(spoilt, -1))
absent = H.copy()
absent[:3, 0], absent[:, 2] = np.nan, np.nan
np.save("absent.npy", absent)
os.mkdir("v4")
for ap in range(len(APS)):
    scipy.io.savemat(f"v4/ap{ap}.mat", {"note": "text", "f": f, "H": H[0, ap]}, format="4")
np.savez("H.npz", H=H, t_ms=1.7e12 + 100 * np.arange(STEPS), f=f)
np.savez_compressed("H-packed.npz", H_re=H.real.T, H_im=H.imag.T, f_ghz=f / 1e9)
scipy.io.savemat("H-v6.mat", {"H": H, "f": offsets})
scipy.io.savemat("H-v7.mat", {"run": {"note": "x", "H": H.T.astype("c8"), "f": f, "t": t}}, do_compression=True)
save_big_endian("H-big.mat", "H", H)
save_v73("H-v73.mat", {"run": {"H": H, "f": f}, "cells": [H[:, ap] for ap in range(len(APS))]})
with h5py.File("H.h5", "w") as file:
    order = random.permutation(TONES)
    file.create_dataset("day 1/H", data=H[..., order].transpose(1, 3, 0, 2), compression="gzip", chunks=(1, 16, 5, 6))
    file["day 1/f"] = f[order]
    for ap in range(len(APS)):
        file.create_dataset(f"p{ap + 1}/csi", data=pairs[:, ap].astype(">i2"), compression="lzf")
for folder in ("each", "gaps", "vna", "cable"):
    os.mkdir(folder)
for ap in range(len(APS)):
    scipy.io.savemat(f"each/ap{ap}.mat", {"H": H[:, ap]}, do_compression=True)
    kept = np.delete(np.arange(STEPS), [4, 5] if ap == 1 else [])
    np.savez(f"gaps/p{ap + 1}.npz", H=H[kept, ap], t=t[kept] + 0.002 * ap)


def save_s2p(path, frequencies, s21):
    save_text(path, ["! simulated", "# MHz S RI R 50"] + [row(x / 1e6, 0.1, 0, s.real, s.imag, 0.2, 0, 0.3, 0) for x, s in zip(frequencies, s21)])


def response(ap, frequencies):
    """Each port's receiver: a gain, a ripple and 40 to 60 ns of cable."""
    port = np.arange(len(PORTS))[:, None]
    return (1 + 0.1 * port + 0.2 * np.sin(frequencies / 6e7 + ap)) * np.exp(1j * port - 2j * np.pi * frequencies * (40 + 10 * ap) * 1e-9)


swept = np.linspace(5.4e9, 5.8e9, 51)
for ap in range(len(APS)):
    for port in range(len(PORTS)):
        save_s2p(f"cable/p{ap + 1}_{port + 1}.s2p", swept, response(ap, swept)[port] * np.exp(-2j * np.pi * swept * 5e-9))
        for step in range(STEPS):
            save_s2p(f"vna/pos{step + 1}_p{ap + 1}_{port + 1}.s2p", f, H[step, ap, port])
receivers = np.stack([response(ap, f) for ap in range(len(APS))])
scipy.io.savemat("raw.mat", {"H": H * receivers})
scipy.io.savemat("b2b.mat", {"R": receivers * np.exp(-2j * np.pi * f * 5e-9)})

# Long enough, and with enough APs, to tell that one of them never agrees.
five = simulate("five.yaml", APS + [((0.5, 5.5, 1.2), -30), ((7.5, 4, 2.2), 180)], np.arange(40) / 10)
np.save("five.npy", five)
five[:, 1] = five[:, 1].conj()
np.save("five-p2-conjugated.npy", five)
