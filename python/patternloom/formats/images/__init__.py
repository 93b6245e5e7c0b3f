"""Picture formats: PNG, Netpbm, TIFF, HEIC, ``.npy``, and those that Pillow reads."""
