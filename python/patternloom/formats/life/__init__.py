"""Pattern formats of cellular automata: RLE, macrocell, Life 1.05 and 1.06, and plaintext."""
