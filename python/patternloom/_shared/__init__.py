"""What every layer uses: argument checks, errors, settings, seeds, and the kernels' records."""
