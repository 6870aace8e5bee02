# yaml-language-server: $schema=../dist/scenario.schema.json
# The animation in the README, which `npm run docs:pictures` makes.
title: Send an invoice
options:
  resolution: 768x432
  fps: 20
  pace: 1.3
  voice: false
  poster: false
  storyboard: false
  subtitles: { fontSize: 50, sidecars: [] }
steps:
  - goto: /
  - click: { role: button, name: New invoice }
    narration: Start a new invoice.
  - caption: Say who it is for, and how much.
  - fill: { label: Customer }
    value: Lumen Field
  - fill: { label: Description }
    value: Brand refresh
  - fill: { label: Amount }
    value: 4,800
  - click: { role: button, name: Send invoice }
    narration: And it is on its way.
  - assertVisible: { role: row, name: Lumen Field }
