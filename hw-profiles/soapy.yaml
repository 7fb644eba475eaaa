# Three four-channel radios, each with a square of antennas half a wavelength apart, and a sender that runs free.
# See docs/soapy.md. Replace the devices and the places with yours.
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
  - {id: a, array: square, channel: 0, position_m: [0, 3, 1], orientation_deg: {yaw: 0, pitch: 0, roll: 0}}
  - {id: b, array: square, channel: 0, position_m: [4, 0, 1], orientation_deg: {yaw: 90, pitch: 0, roll: 0}}
  - {id: c, array: square, channel: 0, position_m: [8, 3, 1], orientation_deg: {yaw: 180, pitch: 0, roll: 0}}
source:
  plugin: soapy
  devices:
    a: "driver=uhd,addr=radio-a.example"
    b: "driver=uhd,addr=radio-b.example"
    c: "driver=uhd,addr=radio-c.example"
  sample_rate_hz: 10000000
  fft_size: 256
  tones: 201
  snapshot_rate_hz: 20
  gain_db: 30
  front_end: {averages: 8, guard_periods: 0}
calibration: {plugin: back-to-back, recording: b2b/recording}
