"""From a picture as it comes to a few colours in a few cells. Pictures here are 8-bit RGB."""
