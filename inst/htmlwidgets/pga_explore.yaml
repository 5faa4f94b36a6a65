dependencies:
  - name: mtpga-explorer
    version: 0.2.0
    src: htmlwidgets/explorer
    stylesheet: explorer.css
    # Each script uses only those above it.
    script:
      - data.js
      - focus.js
      - runs.js
      - unusual.js
      - place.js
      - reconstruct.js
      - planar.js
      - canvas.js
      - input.js
      - labels.js
      - controls.js
      - key.js
      - members.js
      - layout.js
      - surface.js
      - correlation.js
      - picture.js
      - captions.js
      - trees.js
      - branches.js
      - map.js
      - status.js
      - player.js
      - explorer.js
