site_name: patternloom
strict: true
theme: readthedocs
exclude_docs: make_pictures.py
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
  - studio.md
  - gallery.md
  - python.md
  - Families:
      - automata.md
      - life.md
      - repeats.md
      - weaving.md
      - textures.md
      - stimuli.md
      - channels.md
      - radix.md
      - growth.md
      - plotting.md
  - Reference:
      - files.md
      - limits.md
      - scale.md
      - performance.md
      - reproducibility.md
      - upgrading.md
      - papers.md
      - api.md
      - architecture.md
