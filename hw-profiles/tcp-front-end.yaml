# Four panels behind a front end that speaks the framing of docs/tcp.md, such as an FPGA or `dmimo serve`.
#   dmimo capture --profile tcp-front-end.yaml --out b2b --record-only --duration 2     (through cables)
#   dmimo capture --profile tcp-front-end.yaml --out walk
version: 1
carrier_hz: 5600000000
area: {min_m: [0, 0, 0], max_m: [8, 6, 3]}
arrays:
  panel: {panel: {rows: 2, columns: 4}}   # a model; for measured data use {pattern: your-panel.csv}
aps:
  - {id: p1, array: panel, channel: 0, position_m: [0.4, 0.4, 2.2], orientation_deg: {yaw: 40, pitch: 12, roll: 0}}
  - {id: p2, array: panel, channel: 1, position_m: [7.6, 0.4, 1.2], orientation_deg: {yaw: 140, pitch: 0, roll: 0}}
  - {id: p3, array: panel, channel: 2, position_m: [7.6, 5.6, 2.2], orientation_deg: {yaw: -140, pitch: 12, roll: 0}}
  - {id: p4, array: panel, channel: 3, position_m: [0.4, 5.6, 1.2], orientation_deg: {yaw: -40, pitch: 0, roll: 0}}
source:
  plugin: tcp
  address: 127.0.0.1:8351   # addresses: {p4: HOST:PORT} gives an AP a front end of its own
  content: slots
  sample_rate_hz: 500000000
  fft_size: 1024
  tones: 813
  zadoff_chu_root: 1
  slot_period_s: 3.6864e-05
calibration: {plugin: back-to-back, recording: b2b/recording, reference_delay_s: 5e-09}
