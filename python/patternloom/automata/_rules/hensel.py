"""Alan Hensel's letters for the arrangements of a cell's live neighbours."""

from functools import cache

#: The eight neighbours, clockwise from the north, as bits of a block in reading order.
_RING = (1, 2, 5, 8, 7, 6, 3, 0)
#: One arrangement for each letter, as places in that ring. The rest are its turns and mirror
#: images. With over four alive, the letter is that of the dead neighbours.
_EXAMPLES = {
    1: "c1 e0",
    2: "c17 e06 a07 i26 k27 n15",
    3: "c157 e026 a067 i017 k025 n167 j016 q015 r267 y257",
    4: "c1357 e0246 a0167 i1267 k0257 n0157 j0256 q0125 r0267 y1257 t2567 w0156 z1256",
}


def letters(count: int) -> str:
    """Hensel's letters for a number of neighbours, in alphabetical order. 0 and 8 have none."""
    return "".join(sorted(word[0] for word in _EXAMPLES.get(min(count, 8 - count), "").split()))


@cache
def names() -> dict[int, str]:
    """The count and letter, such as "2i", of every block with a dead middle."""
    all_neighbours = sum(1 << bit for bit in _RING)
    found = {0: "0", all_neighbours: "8"}
    for count, words in _EXAMPLES.items():
        for letter, *places in map(list, words.split()):
            for turn, sense in ((turn, sense) for turn in (0, 2, 4, 6) for sense in (1, -1)):
                block = sum(1 << _RING[(turn + sense * int(place)) % 8] for place in places)
                found[block] = f"{count}{letter}"
                if count < 4:
                    found[all_neighbours ^ block] = f"{8 - count}{letter}"
    return found
