# Everything in this folder is simulated.
version: 1
carrier_hz: 5600000000
area: {min_m: [0, 0, 0], max_m: [5, 4, 3]}
arrays:
  panel: {panel: {rows: 2, columns: 2}}
aps:
  - {id: p1, array: panel, channel: 0, position_m: [0.4, 0.4, 2.2], orientation_deg: {yaw: 40, pitch: 12}}
  - {id: p2, array: panel, channel: 1, position_m: [4.6, 0.4, 1.2], orientation_deg: {yaw: 140}}
  - {id: p3, array: panel, channel: 2, position_m: [2.5, 3.6, 2.2], orientation_deg: {yaw: -90, pitch: 12}}
source: {plugin: tcp, address: "127.0.0.1:18351", content: slots, fft_size: 64, tones: 51, slot_period_s: 3.6864e-05}
calibration: {plugin: back-to-back, recording: ../formats-1/b2b/recording, reference_delay_s: 5e-9}
