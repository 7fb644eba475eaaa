# Three HackRFs, each with an Opera Cake that switches a square of four antennas, and a sender that runs free. See docs/hackrf.md.
# Replace the serial numbers with what `dmimo devices` prints (their last digits are enough), and the places with yours.
version: 1
carrier_hz: 2450000000
synchronisation: none
area: {min_m: [0, 0, 0], max_m: [8, 6, 3]}
arrays:
  square:
    ports:
      - {position_m: [0, -0.0306, -0.0306], polarisation: v}
      - {position_m: [0, 0.0306, -0.0306], polarisation: v}
      - {position_m: [0, -0.0306, 0.0306], polarisation: v}
      - {position_m: [0, 0.0306, 0.0306], polarisation: v}
aps:
  - {id: a, array: square, position_m: [0, 3, 1], orientation_deg: {yaw: 0, pitch: 0, roll: 0}}
  - {id: b, array: square, position_m: [4, 0, 1], orientation_deg: {yaw: 90, pitch: 0, roll: 0}}
  - {id: c, array: square, position_m: [8, 3, 1], orientation_deg: {yaw: 180, pitch: 0, roll: 0}}
source:
  plugin: hackrf
  devices: {a: "0000000a", b: "0000000b", c: "0000000c"}
  ports: [a1, a2, a3, a4]
  sample_rate_hz: 10240000
  fft_size: 256
  tones: 191
  snapshot_rate_hz: 20
  lna_gain_db: 24
  vga_gain_db: 20
  front_end: {averages: 4, guard_periods: 1}
calibration: {plugin: back-to-back, recording: b2b/recording}
