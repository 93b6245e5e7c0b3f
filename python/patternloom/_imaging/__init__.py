"""From a picture's pixels to cells: figure, cell size, resampling, colours, light, grid lines."""
