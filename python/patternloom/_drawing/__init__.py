"""Pictures in memory, for the families to show and for `formats` to write.

Pillow is imported only when something is drawn.
"""
