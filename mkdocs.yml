site_name: patternloom
strict: true
theme: readthedocs
exclude_docs: make_*.py
validation: { anchors: warn, omitted_files: warn, unrecognized_links: warn }
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [python]
          options: { docstring_style: numpy, show_root_heading: true, show_source: false }
nav:
  - Start: index.md
  - gallery.md
  - studio.md
  - Walk-throughs:
      - for-vision.md
      - for-weavers.md
      - for-plotters.md
      - for-life.md
      - for-teachers.md
  - Subjects:
      - automata.md
      - life.md
      - rules.md
      - repeats.md
      - weaving.md
      - textures.md
      - stimuli.md
      - channels.md
      - radix.md
      - growth.md
      - plotting.md
  - Reference:
      - commands.md
      - python.md
      - api.md
      - files.md
      - limits.md
      - scale.md
      - performance.md
      - reproducibility.md
      - upgrading.md
      - papers.md
      - architecture.md
